#include "core/service/bound.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rondo {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <typename Action>
void for_each_move(const ServiceProblem& problem, Action action) {
  for (int from = 0; from < problem.size(); ++from) {
    for (int to = 0; to < problem.size(); ++to) {
      if (problem.has_move(from, to)) action(from, to);
    }
  }
}

/// Splits the weight of moves between their ends, so that leaving(v) + entering(u) is at most the
/// weight of (v, u). Each visit is entered once and left once, so it owes the sum of its two parts.
/// The leaving end takes `first_claim` of its lightest move before the other end takes the rest.
template <typename Weight>
std::vector<double> least_shares(const ServiceProblem& problem, double first_claim, Weight weight) {
  std::vector<double> claim(problem.size(), kInfinity);
  std::vector<double> entering = claim;
  std::vector<double> share = claim;
  for_each_move(problem, [&](int from, int to) {
    claim[from] = std::min(claim[from], first_claim * weight(from, to));
  });
  for_each_move(problem, [&](int from, int to) {
    entering[to] = std::min(entering[to], weight(from, to) - claim[from]);
  });
  for_each_move(problem, [&](int from, int to) {
    share[from] = std::min(share[from], weight(from, to) - entering[to] + entering[from]);
  });
  // A site that cannot be entered or left is never visited, and so owes nothing.
  std::ranges::replace(share, kInfinity, 0.0);
  return share;
}

std::vector<Time> shortest_gaps(const ServiceProblem& problem) {
  constexpr Time kFar = std::numeric_limits<Time>::max() / 4;
  std::vector<Time> out(problem.size(), kFar);
  std::vector<Time> in = out;
  std::vector<Time> gaps = out;
  for_each_move(problem, [&](int from, int to) {
    const Time time = problem.move_time(from, to);
    if (from == to) {
      gaps[from] = time;
    } else {
      out[from] = std::min(out[from], time);
      in[to] = std::min(in[to], time);
    }
  });
  for (int site = 0; site < problem.size(); ++site) {
    gaps[site] = std::min(gaps[site], out[site] + in[site]);
  }
  return gaps;
}

Bound bound_with_split(const ServiceProblem& problem, const std::vector<Time>& shortest,
                       double first_claim) {
  const std::vector<VisitNeed> least = visit_needs(problem, first_claim);
  double demand = 0;  // The share of the agent's time that the last bound's paces need.
  const auto at_price = [&](double price) {
    Bound bound{problem.outside_value + price, price, {}};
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
  // The bound is convex in the price, and falls for as long as the demand is above 1.
  Bound best = at_price(0);
  if (demand <= 1) return best;
  double low = 0;
  double high = best.value - problem.neglect_value();
  for (int halving = 0; halving < 50; ++halving) {
    Bound bound = at_price((low + high) / 2);
    (demand > 1 ? low : high) = bound.time_price;
    if (bound.value < best.value) best = std::move(bound);
  }
  return best;
}

}  // namespace

std::vector<VisitNeed> visit_needs(const ServiceProblem& problem, double first_claim) {
  const std::vector<double> travel = least_shares(problem, first_claim, [&](int from, int to) {
    return static_cast<double>(problem.travel(from, to));
  });
  const std::vector<double> time = least_shares(problem, first_claim, [&](int from, int to) {
    return static_cast<double>(problem.move_time(from, to) - problem.sites[from].service);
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
  }
  return best;
}

double bound_of_all_regions(const ServiceProblem& problem) {
  double bound = -std::numeric_limits<double>::infinity();
  for (const Region& region : viable_regions(problem))
    bound = std::max(bound, upper_bound(region.problem).value);
  return bound;
}

}  // namespace rondo
