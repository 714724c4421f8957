#include "core/service/calendar/search/first_rota.h"

#include "core/service/calendar/search/placer.h"
#include "core/service/schedule.h"

namespace rondo {
namespace {

/// Takes out what may not be in this slot, and then visits from the end until the shift fits.
void trim_route(Board& board, int slot) {
  const Ground& ground = board.ground();
  const int day = ground.problem.day_of(slot);
  const Route& route = board.route(slot);
  for (int at = route.size(); at-- > 0;) {
    if (!ground.problem.is_workday(slot) || !ground.prospects[route.round()[at]].weekdays[day % 7])
      board.erase(slot, at, 1);
  }
  while (!route.keeps_hours() || route.overload() > 0 || route.missing_moves() > 0)
    board.erase(slot, route.size() - 1, 1);
}

/// Places the required sites and then the others, each by falling `rank`.
template <typename Rank>
Rota build_in_order(const Ground& ground, const Rota& start, const std::vector<Days>& proposed,
                    Random random, Rank rank) {
  const RotaProblem& problem = ground.problem;
  Board board(ground, start);
  for (int slot = 0; slot < problem.slots(); ++slot) trim_route(board, slot);
  const Prices prices = Prices::for_work(
      ground, std::max(1e-3 * ground.natural_work_price(), ground.bound.time_price / 2));
  Placer placer(board, prices, random);
  std::vector<int> order = ground.customers;
  random.shuffle(order);
  std::ranges::stable_sort(order, std::greater(), [&](int site) {
    return std::pair(problem.places.sites[site].required, rank(site));
  });
  for (const int site : order) {
    const Days days = days_of(problem, board.slots_of(site));
    if (!days.empty() && keeps_contract(problem, site, days)) continue;
    placer.place_on(site, proposed.empty() ? Days() : proposed[site]);
    board.settle();
    board.commit();
  }
  // Where travel has short cuts, a site that left a day may have spoilt that round for the others.
  while (!board.settle().keep_all_rules()) {
    for (int slot = 0; slot < problem.slots(); ++slot) trim_route(board, slot);
    for (const int site : order) {
      if (!keeps_contract(problem, site, days_of(problem, board.slots_of(site))))
        board.erase_site(site);
    }
  }
  Rota rota;
  board.copy_to(rota);
  return rota;
}

}  // namespace

Rota build_rota(const Ground& ground, const Rota& start, const std::vector<Days>& proposed,
                Random random) {
  const RotaProblem& problem = ground.problem;
  const int* from_depot = ground.from(problem.crews.front().depot);
  BestRota best;
  // With the farthest first, the long trips are full and pick up the rest on their way.
  best.challenge(problem, build_in_order(ground, start, proposed, random,
                                         [&](int site) { return from_depot[site]; }));
  // Where room runs out, those that need it on many days must come first.
  if (best.score.tally.unmet > 0 || !meets(best.score.value, ground.bound.value)) {
    best.challenge(problem, build_in_order(ground, start, proposed, random, [&](int site) {
                     return std::pair(ground.ideal_days[site].size(), from_depot[site]);
                   }));
  }
  return best.rota;
}

}  // namespace rondo
