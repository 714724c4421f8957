#include "core/service/model/max_gap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/graph/counting.h"
#include "core/io/errors.h"
#include "core/run/cutoff.h"
#include "core/service/bound/bound.h"

namespace rondo::service {
namespace {

struct MaxGapParams {
  /// A breach as long again as the limit costs this many times the first drop. So it pays to split
  /// one long breach into two short ones, which is the way towards none.
  double drops_for_each_limit = 4;
  /// Round trips are checked for the tightest limits, until so many moves have been read.
  double most_moves_read = 5e7;
};
constexpr MaxGapParams kMaxGap;

constexpr Time kUnreachable = std::numeric_limits<Time>::max() / 4;

/// The most that a schedule could gain by a breach: for each unit of time, and from one visit.
struct Stakes {
  double rate = 0;
  double visit = 0;
};

Stakes stakes_of(const ServiceProblem& problem) {
  const std::vector<VisitNeed> needs = visit_needs(problem, 0.5);
  Stakes stakes{.rate = problem.cost_per_time + problem.wait_cost};
  for (int at = 0; at < problem.size(); ++at) {
    const Site& site = problem.sites[at];
    const Time shortest = std::max<Time>(1, static_cast<Time>(needs[at].time));
    stakes.rate += site.payoff.best_pace(0, shortest).rate - site.payoff.final_slope();
    for (const Time gap : site.payoff.corners())
      stakes.visit = std::max(stakes.visit, std::abs(site.payoff.levelled(gap)) + needs[at].cost);
  }
  if (stakes.rate <= 0 && stakes.visit == 0) stakes.rate = 1;
  return stakes;
}

/// The quickest times from a site to all others, or from them to it, by Dijkstra's algorithm on the
/// matrix itself.
std::vector<Time> quickest_times(const ServiceProblem& problem, int site, bool outward) {
  std::vector<Time> times(problem.size(), kUnreachable);
  times[site] = 0;
  for (std::vector<int> open = numbers_below(problem.size()); !open.empty();) {
    check_cutoff();
    const auto nearest = std::ranges::min_element(open, {}, [&](int at) { return times[at]; });
    const int reached = *nearest;
    open.erase(nearest);
    for (const int other : open) {
      const int from = outward ? reached : other;
      const int to = outward ? other : reached;
      if (problem.has_move(from, to))
        times[other] = std::min(times[other], times[reached] + problem.move_time(from, to));
    }
  }
  return times;
}

/// Some gap of the site holds a visit of each other required site, and none is shorter than the
/// quickest way back.
void check_round_trips(const ServiceProblem& problem, int site, Time limit) {
  const auto refuse = [&](const std::string& trip, Time time) {
    throw Infeasible(fmt::format(
        "no schedule exists: \"{}\" has a max_gap of {}, but {} takes {}; raise that max_gap",
        problem.sites[site].id, problem.clock.format(limit), trip, problem.clock.format(time)));
  };
  const std::vector<Time> out = quickest_times(problem, site, true);
  const std::vector<Time> back = quickest_times(problem, site, false);
  Time quickest = problem.has_move(site, site) ? problem.move_time(site, site) : kUnreachable;
  for (int other = 0; other < problem.size(); ++other) {
    const Time trip = out[other] + back[other];
    // Sites with no way between them are refused when the regions are found.
    if (other == site || trip >= kUnreachable) continue;
    quickest = std::min(quickest, trip);
    if (problem.sites[other].required && trip > limit)
      refuse(fmt::format("the way to the required \"{}\" and back", problem.sites[other].id), trip);
  }
  if (quickest > limit && quickest < kUnreachable) refuse("the quickest way back to it", quickest);
}

void check_share_of_time(const ServiceProblem& problem) {
  constexpr double kRounding = 1e-9;
  const std::vector<VisitNeed> needs = visit_needs(problem, 0.5);
  std::vector<double> shares(problem.size());
  double total = 0;
  for (int site = 0; site < problem.size(); ++site) {
    if (const std::optional<Time> limit = problem.sites[site].max_gap)
      total += shares[site] = needs[site].time / static_cast<double>(*limit);
  }
  if (total <= problem.agents + kRounding) return;
  throw Infeasible(fmt::format(
      "no schedule exists: keeping every max_gap takes at least {:.0f}% of the {} time, and "
      "\"{}\" takes the most; raise some of them",
      std::ceil(100 * total / problem.agents), problem.agents > 1 ? "agents'" : "agent's",
      problem.sites[std::ranges::max_element(shares) - shares.begin()].id));
}

}  // namespace

bool has_max_gaps(const ServiceProblem& problem) {
  return std::ranges::any_of(problem.sites,
                             [](const Site& site) { return site.max_gap.has_value(); });
}

ServiceProblem with_breach_penalties(ServiceProblem problem) {
  if (!has_max_gaps(problem)) return problem;
  const Stakes stakes = stakes_of(problem);
  for (Site& site : problem.sites) {
    if (!site.max_gap) continue;
    const auto limit = static_cast<double>(*site.max_gap);
    const double drop = stakes.rate * limit + stakes.visit;
    site.payoff =
        site.payoff.cut_after(*site.max_gap, drop, -kMaxGap.drops_for_each_limit * drop / limit);
  }
  return problem;
}

double neglect_of_unlimited_sites(const ServiceProblem& problem) {
  double sum = problem.outside_value;
  for (const Site& site : problem.sites) sum += site.max_gap ? 0 : site.payoff.final_slope();
  return sum;
}

void check_max_gaps(const ServiceProblem& problem) {
  std::vector<std::pair<Time, int>> limits;
  for (int site = 0; site < problem.size(); ++site) {
    if (const std::optional<Time> limit = problem.sites[site].max_gap)
      limits.emplace_back(*limit, site);
  }
  if (limits.empty()) return;
  std::ranges::sort(limits);
  double moves_read = 0;
  for (const auto& [limit, site] : limits) {
    // Where agents may relieve each other, none of them need come back in time.
    if (problem.agents > 1 && !problem.sites[site].each_agent) continue;
    check_round_trips(problem, site, limit);
    moves_read += 2 * static_cast<double>(problem.travel_times.size());
    if (moves_read >= kMaxGap.most_moves_read) break;
  }
  check_share_of_time(problem);
}

}  // namespace rondo::service
