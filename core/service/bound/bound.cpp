#include "core/service/bound/bound.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/run/parallel.h"
#include "core/service/bound/shortest_gaps.h"
#include "core/service/cycle/schedule.h"

namespace rondo::service {
namespace {

/// Each split reads every move, which past this size would eat into a short time limit.
constexpr int kMostSitesForEverySplit = 3000;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Splits the weight of moves between their ends, so that leaving(v) + entering(u) is at most the
/// weight of (v, u). Each visit is entered once and left once, so it owes the sum of its two parts.
/// The leaving end takes `first_claim` of its lightest move before the other end takes the rest.
/// A move weighs its travel, but at least `least_weight` of its origin.
template <typename LeastWeight>
std::vector<double> least_shares(const ServiceProblem& problem, double first_claim,
                                 LeastWeight least_weight) {
  constexpr int kBands = 16;
  std::vector<double> share(problem.size(), kInfinity);
  std::vector<std::vector<double>> entering_from_band(kBands, share);
  parallel_for(kBands, [&](std::int64_t band) {
    std::vector<double>& entering = entering_from_band[band];
    for (auto from = static_cast<int>(band); from < problem.size(); from += kBands) {
      const std::span<const Time> row = problem.travel_from(from);
      const Time floor = least_weight(from);
      // As an unsigned number, kNoMove is longer than any time.
      auto shortest = static_cast<std::uint64_t>(ServiceProblem::kNoMove);
      for (const Time travel : row) shortest = std::min<std::uint64_t>(shortest, travel);
      const double claim =
          first_claim * static_cast<double>(std::max<Time>(floor, static_cast<Time>(shortest)));
      for (size_t to = 0; to < row.size(); ++to) {
        if (row[to] == ServiceProblem::kNoMove) continue;
        entering[to] =
            std::min(entering[to], static_cast<double>(std::max(floor, row[to])) - claim);
      }
    }
  });
  std::vector<double> entering = share;
  for (const std::vector<double>& band : entering_from_band)
    std::ranges::transform(entering, band, entering.begin(), std::ranges::min);
  parallel_for(problem.size(), [&](std::int64_t from) {
    const std::span<const Time> row = problem.travel_from(static_cast<int>(from));
    const Time floor = least_weight(static_cast<int>(from));
    double leaving = kInfinity;
    for (size_t to = 0; to < row.size(); ++to) {
      const double rest = static_cast<double>(std::max(floor, row[to])) - entering[to];
      if (rest < leaving && row[to] != ServiceProblem::kNoMove) leaving = rest;
    }
    share[from] = leaving + entering[from];
  });
  // A site that cannot be entered or left is never visited, and so owes nothing.
  std::ranges::replace(share, kInfinity, 0.0);
  return share;
}

Bound bound_with_split(const ServiceProblem& problem, const std::vector<Time>& shortest,
                       double first_claim) {
  const std::vector<VisitNeed> least = visit_needs(problem, first_claim);
  double demand = 0;  // The number of agents that the last bound's paces need.
  const auto at_price = [&](double price) {
    Bound bound{problem.outside_value + price * problem.agents, price, {}};
    demand = 0;
    for (int at = 0; at < problem.size(); ++at) {
      const Site& site = problem.sites[at];
      const double needs = least[at].time;
      const double charge = least[at].cost + price * needs;
      const Payoff::Pace pace = site.payoff.best_pace(charge, shortest[at]);
      bound.value += pace.rate;
      bound.gaps.push_back(pace.gap);
      if (pace.gap > 0) demand += needs / static_cast<double>(pace.gap);
    }
    return bound;
  };
  // The bound is convex in the price, and falls for as long as the demand is above the supply.
  Bound best = at_price(0);
  if (demand <= problem.agents) return best;
  double low = 0;
  double high = best.value - problem.neglect_value();
  for (int halving = 0; halving < 50; ++halving) {
    Bound bound = at_price((low + high) / 2);
    (demand > problem.agents ? low : high) = bound.time_price;
    if (bound.value < best.value) best = std::move(bound);
  }
  return best;
}

}  // namespace

std::vector<VisitNeed> visit_needs(const ServiceProblem& problem, double first_claim) {
  const std::vector<double> travel =
      problem.cost_per_time > 0 ? least_shares(problem, first_claim, [](int) { return Time{0}; })
                                : std::vector<double>(problem.size());
  // With its service, a move takes at least one unit.
  const std::vector<double> time = least_shares(problem, first_claim, [&](int from) {
    return std::max<Time>(0, 1 - problem.sites[from].service);
  });
  std::vector<VisitNeed> needs;
  needs.reserve(problem.sites.size());
  for (const Site& site : problem.sites) {
    needs.push_back({static_cast<double>(site.service) + time[needs.size()],
                     site.visit_cost + problem.cost_per_time * travel[needs.size()]});
  }
  return needs;
}

Bound upper_bound(const ServiceProblem& problem) {
  const std::vector<Time> shortest = shortest_gaps(problem);
  Bound best{kInfinity, 0, {}};
  for (const double first_claim : {0.5, 0.0, 1.0}) {
    Bound bound = bound_with_split(problem, shortest, first_claim);
    if (bound.value < best.value) best = std::move(bound);
    // Where neither time nor travel has a price, the split cannot matter.
    if (best.time_price == 0 && problem.cost_per_time == 0 && problem.size() > 100) break;
    if (problem.size() > kMostSitesForEverySplit) break;
  }
  best.value = zero_if_cancelled(best.value, problem.neglect_value());
  return best;
}

double bound_of_all_regions(const ServiceProblem& problem) {
  double bound = -std::numeric_limits<double>::infinity();
  for (const Region& region : viable_regions(problem))
    bound = std::max(bound, upper_bound(region.problem).value);
  return bound;
}

}  // namespace rondo::service
