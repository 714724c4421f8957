#include "core/service/calendar/search/ground.h"

#include <ranges>
#include <set>

#include "core/graph/least.h"
#include "core/graph/square_matrix.h"
#include "core/run/parallel.h"
#include "core/service/calendar/rota.h"

namespace rondo {
namespace {

constexpr int kNeighbours = 120;

void copy_travel(const RotaProblem& problem, Ground& ground) {
  ground.outward.resize(problem.places.travel_times.size());
  parallel_for(problem.size(), [&](std::int64_t site) {
    std::ranges::transform(
        problem.places.travel_from(static_cast<int>(site)), &ground.outward[site * problem.size()],
        [&](Time time) { return static_cast<int>(std::min(time, problem.day_length + 1)); });
  });
  ground.inward = transposed_unless_symmetric(ground.outward, problem.size());
}

std::vector<int> neighbours_of(int site, const Ground& ground) {
  const std::vector<int>& customers = ground.customers;
  const int* outward = ground.from(site);
  const int* inward = ground.to(site);
  std::vector<int> nearest =
      least_by(static_cast<int>(customers.size()), kNeighbours + 1, [&](int at) {
        const int other = customers[at];
        // As an unsigned number, no move is the longest of all.
        return other == site ? -1 : std::int64_t{std::min<unsigned>(outward[other], inward[other])};
      });
  for (int& at : nearest) at = customers[at];
  return nearest;
}

/// Whether the way from `from` to some site is better through `via`.
bool is_short_cut(const Ground& ground, int from, int via) {
  const int first = ground.from(from)[via];
  if (from == via) return false;
  if (first == Ground::kNoMove || ground.to(from)[via] == Ground::kNoMove) return true;
  // Where travel costs, a way may be cheaper even if the service makes it slower. Rounding alone
  // can make it look so by one unit.
  const int stay = ground.problem.places.cost_per_time > 0 ? std::min(1, ground.service[via])
                                                           : ground.service[via];
  const int* direct = ground.from(from);
  const int* onward = ground.from(via);
  int better = 0;
  for (int to = 0; to < ground.problem.size(); ++to)
    better +=
        static_cast<int>(to != via) & static_cast<int>(first + stay + onward[to] < direct[to]);
  return better > 0;
}

/// In a large problem, it looks only from each site's nearest neighbours and from the depots.
bool has_short_cuts(const Ground& ground) {
  constexpr size_t kMostTriples = 50'000'000;
  const size_t sites = ground.problem.size();
  const size_t near = std::max<size_t>(3, kMostTriples / (sites * sites));
  std::set<int> depots;
  for (const Crew& crew : ground.problem.crews) depots.insert(crew.depot);
  return std::ranges::any_of(ground.customers, [&](int via) {
    const auto leads_through = [&](int from) { return is_short_cut(ground, from, via); };
    return std::ranges::any_of(ground.neighbours[via] | std::views::take(near), leads_through) ||
           std::ranges::any_of(depots | std::views::take(near), leads_through);
  });
}

void find_fixed_costs(Ground& ground) {
  const RotaProblem& problem = ground.problem;
  double shift = 0;
  for (const Crew& crew : problem.crews)
    shift = std::max(shift, crew.shift_cost + problem.places.sites[crew.depot].visit_cost);
  ground.has_shared_costs = shift > 0 || ground.some_optional;
  double site_stake = 0;
  for (const int site : ground.customers) {
    site_stake = std::max(
        site_stake, std::abs(ground.ideal_earnings[site] - site_tally(problem, site, {}).earned) +
                        problem.places.sites[site].visit_cost);
  }
  ground.outweighing_price = site_stake + shift +
                             (problem.places.cost_per_time + ground.natural_work_price()) *
                                 static_cast<double>(problem.day_length);
}

void find_scales(Ground& ground) {
  const RotaProblem& problem = ground.problem;
  double worth = 0;
  double service = 0;
  for (const int site : ground.customers) {
    const auto count = static_cast<double>(ground.ideal_days[site].size());
    ground.visits += count;
    ground.some_optional = ground.some_optional || !problem.places.sites[site].required;
    worth += std::abs(ground.ideal_earnings[site] - site_tally(problem, site, {}).earned) / 2;
    service += count * static_cast<double>(problem.places.sites[site].service);
  }
  ground.visits = std::max(1.0, ground.visits);
  // A site shares its day with only some of its neighbours.
  const auto rank = static_cast<size_t>(1 + 0.7 * problem.days * problem.size() / ground.visits);
  double travel = 0;
  for (const int site : ground.customers) {
    const std::vector<int>& near = ground.neighbours[site];
    const int far =
        near.size() > 1 ? near[std::min(rank, near.size() / 2)] : problem.crews.front().depot;
    travel += std::max(
        {1, ground.from(site)[far], ground.from(site)[near[std::min<size_t>(1, near.size() - 1)]]});
  }
  ground.short_move =
      std::max({1.0, travel / std::max(1.0, static_cast<double>(ground.customers.size())),
                0.05 * service / ground.visits});
  ground.visit_time = ground.short_move + service / ground.visits;
  const Crew& crew = problem.crews.front();
  const Preferences& prefer = problem.prefer;
  ground.visit_worth = worth / ground.visits + crew.shift_cost * ground.visit_time /
                                                   static_cast<double>(crew.working_time());
  // A heavy preference must not make work look so dear that visits are dropped to save it.
  if (ground.visit_worth == 0)
    ground.visit_worth =
        problem.weekday_price() + prefer.same_crew + prefer.even_workload + prefer.prompt_start;
  if (ground.visit_worth == 0)
    ground.visit_worth = problem.places.cost_per_time > 0
                             ? 1e-3 * problem.places.cost_per_time * ground.short_move
                             : 1;
}

}  // namespace

Days Ground::ideal_days_at_random(int site, Random& random) const {
  constexpr int kMostTries = 10;
  const std::vector<Days>& patterns = problem.rules[site].patterns;
  const auto is_open = [&](int day) { return prospects[site].weekdays[day % 7]; };
  for (int tries = 0; tries < kMostTries; ++tries) {
    Days days = patterns.empty() ? ideal_days[site] : random.pick(patterns);
    const int shift = patterns.empty() ? random.below(problem.days) : 0;
    for (int& day : days) day = (day + shift) % problem.days;
    std::ranges::sort(days);
    if (std::ranges::all_of(days, is_open) && keeps_contract(problem, site, days)) return days;
  }
  return ideal_days[site];
}

Ground::Ground(const RotaProblem& its_problem, std::vector<Prospect> its_prospects)
    : problem(its_problem),
      prospects(std::move(its_prospects)),
      needs(visit_needs(problem.places, 0.5)),
      bound(upper_bound(problem, prospects, needs)),
      neighbours(problem.size()),
      ideal_days(ideal_days_of(problem, prospects)),
      ideal_earnings(problem.size()),
      mean_hours(mean_shift_hours(problem)) {
  copy_travel(problem, *this);
  for (int site = 0; site < problem.size(); ++site) {
    service.push_back(
        static_cast<int>(std::min(problem.places.sites[site].service, problem.day_length + 1)));
    if (prospects[site].weekdays.any()) customers.push_back(site);
  }
  parallel_for(std::ssize(customers), [&](std::int64_t at) {
    const int site = customers[at];
    neighbours[site] = neighbours_of(site, *this);
    std::vector<int> slots;
    for (const int day : ideal_days[site]) slots.push_back(problem.slot(day, 0));
    ideal_earnings[site] = site_tally(problem, site, slots).earned;
  });
  find_scales(*this);
  find_fixed_costs(*this);
  has_short_cuts = rondo::has_short_cuts(*this);
}

}  // namespace rondo
