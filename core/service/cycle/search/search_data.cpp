#include "core/service/cycle/search/search_data.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/graph/counting.h"
#include "core/run/parallel.h"
#include "core/service/cycle/sampling.h"

namespace rondo::service {
namespace {

/// Sums of a few such periods are still exact as doubles.
constexpr double kLongestSafePeriod = 0x1p50;

bool is_concave(const Payoff& payoff) {
  constexpr double kRounding = 1e-9;
  double slope = std::numeric_limits<double>::infinity();
  std::vector<Time> gaps = payoff.corners();
  gaps.push_back(gaps.back() + 1);
  for (size_t at = 1; at < gaps.size(); ++at) {
    const double next =
        (payoff(gaps[at]) - payoff(gaps[at - 1])) / static_cast<double>(gaps[at] - gaps[at - 1]);
    if (next > slope + kRounding * (1 + std::abs(slope))) return false;
    slope = next;
  }
  return true;
}

}  // namespace

CycleSearchData::CycleSearchData(const ServiceProblem& region, Bound its_bound,
                                 const CycleDataParams& params)
    : problem(region), bound(std::move(its_bound)), paths(region) {
  const std::vector<int> all = numbers_below(problem.size());
  neighbours.resize(all.size());
  neighbourhoods.resize(all.size());
  parallel_for(problem.size(), [&](std::int64_t at) {
    std::vector<int>& near = neighbourhoods[at];
    near = paths.nearest(all[at], params.neighbourhood, all, true);
    if (near.empty()) near.push_back(all[at]);
    neighbours[at].assign(
        near.begin(), near.begin() + std::min<std::ptrdiff_t>(params.neighbours, std::ssize(near)));
  });
  std::vector<Time> short_moves;
  for (const int at : all) {
    const Site& site = problem.sites[at];
    const std::vector<int>& near = neighbours[at];
    const int other = near[std::min(params.short_move_rank, near.size() - 1)];
    short_moves.push_back(std::min(paths.time(at, other), paths.time(other, at)));
    const Payoff::Pace pace = site.payoff.best_pace(site.visit_cost, 1);
    paces.push_back(bound.gaps[at] > 0 ? bound.gaps[at] : pace.gap);
    if (pace.gap > 0 || site.required) wanted.push_back(at);
    // Past a `max_gap`, the final slope is a penalty and no measure of what can be earned.
    earning_rate +=
        pace.rate > 0 || site.max_gap ? std::abs(pace.rate) : -site.payoff.final_slope();
    longest_horizon = std::max(longest_horizon, site.payoff.horizon());
    concave = concave && is_concave(site.payoff);
  }
  if (wanted.empty()) wanted.push_back(0);
  if (earning_rate <= 0) earning_rate = 1;
  typical_price =
      std::max(bound.time_price + problem.cost_per_time, params.least_price_share * earning_rate);
  std::ranges::sort(short_moves);
  short_move = static_cast<double>(std::max<Time>(1, short_moves[short_moves.size() / 2]));
  longest_period = static_cast<Time>(std::min(
      kLongestSafePeriod, params.longest_period_factor * (static_cast<double>(longest_horizon) +
                                                          short_move * problem.size())));
  may_wait = std::find(problem.waits.begin(), problem.waits.end(), true) != problem.waits.end();
}

Advice::Advice(const ServiceProblem& problem, const Strategy& strategy, const AdviceParams& params)
    : paces(problem.size()), likely(problem.size()), waits(problem.size()) {
  Random random(0);
  const Schedule route =
      sample_route(strategy, params.visits_per_site * problem.size(), random).stops;
  std::vector<Time> visits(problem.size());
  Time duration = 0;
  for (size_t at = 0; at + 1 < route.size(); ++at) {
    const auto [site, wait] = route[at];
    ++visits[site];
    waits[site] += static_cast<double>(wait);
    duration += problem.move_time(site, route[at + 1].site) + wait;
    if (likely[site].size() < params.likely_moves) likely[site].push_back(route[at + 1].site);
  }
  for (int site = 0; site < problem.size(); ++site) {
    if (visits[site] == 0) continue;
    paces[site] = duration / visits[site];
    waits[site] /= static_cast<double>(visits[site]);
  }
}

}  // namespace rondo::service
