#include "core/service/calendar/search/group_move.h"

#include <cmath>

namespace rondo {
namespace {

/// The first site of a group pays between this share of its costs and all of them.
constexpr double kLeastCostShare = 1e-3;
/// A group is whole once so many sites in a row have stayed as they were.
constexpr int kMostRefusals = 8;
constexpr double kChanceToTakeAll = 0.2;
constexpr double kChanceToFixTheCrew = 0.5;

/// The seed and its neighbours, the nearest first, and then every other customer.
std::vector<int> customers_from(const Ground& ground, int seed) {
  std::vector<int> order = ground.neighbours[seed];
  std::vector<bool> listed(ground.problem.size());
  for (const int site : order) listed[site] = true;
  std::ranges::copy_if(ground.customers, std::back_inserter(order),
                       [&](int site) { return !listed[site]; });
  return order;
}

Placer::Offer first_offer(const RotaProblem& problem, Random& random) {
  Placer::Offer offer{.cost_share = std::pow(kLeastCostShare, random.uniform())};
  if (random.chance(kChanceToFixTheCrew)) offer.crew = random.below(problem.crew_count());
  return offer;
}

/// Lets the sites that want more in at a discount, and then holds each to its full cost.
void bring_in(Board& board, Placer& placer, Random& random, int seed) {
  Placer::Offer offer = first_offer(board.ground().problem, random);
  const bool discount_for_all = random.chance(0.5);
  std::vector<int> joined;
  int refusals = 0;
  for (const int site : customers_from(board.ground(), seed)) {
    if (!board.wants_more(site)) continue;
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the placer changes the board.
    const std::vector<int> before = board.slots_of(site);
    placer.place(site, offer);
    if (!discount_for_all) offer = {};
    if (board.slots_of(site) != before) {
      joined.push_back(site);
      refusals = 0;
    } else if (joined.empty() || ++refusals == kMostRefusals) {
      break;
    }
  }
  if (!discount_for_all) return;
  for (const int site : joined) placer.place(site);
}

/// The sites of one of the seed's shifts, or else its nearest neighbours.
std::vector<int> pick_group(const Board& board, Random& random, int seed) {
  if (!board.slots_of(seed).empty() && random.chance(0.5))
    return board.route(random.pick(board.slots_of(seed))).round();
  std::vector<int> group = board.ground().neighbours[seed];
  if (!random.chance(kChanceToTakeAll))
    group.resize(static_cast<size_t>(std::ceil(std::pow(group.size(), random.uniform()))));
  return group;
}

/// Takes a group out, so that it comes back only if it pays, and in the shifts that suit it.
void start_afresh(Board& board, Placer& placer, Random& random, int seed) {
  const RotaProblem& problem = board.ground().problem;
  std::vector<int> group = pick_group(board, random, seed);
  const bool one_day = !board.slots_of(seed).empty() && random.chance(0.5);
  const int day = one_day ? problem.day_of(random.pick(board.slots_of(seed))) : 0;
  for (const int site : group) {
    if (!one_day) {
      board.erase_site(site);
    } else if (const int slot = board.slot_on(site, day); slot >= 0) {
      board.erase_visit(site, slot);
    }
  }
  random.shuffle(group);
  Placer::Offer offer = random.chance(0.5) ? first_offer(problem, random) : Placer::Offer();
  for (const int site : group) placer.place(site, std::exchange(offer, {}));
}

}  // namespace

void try_group_move(Board& board, Placer& placer, Random& random, int seed) {
  if (board.wants_more(seed) && random.chance(0.6)) {
    bring_in(board, placer, random, seed);
  } else {
    start_afresh(board, placer, random, seed);
  }
}

}  // namespace rondo
