#include "core/service/cycle/candidates.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "core/graph/least.h"
#include "core/graph/square_matrix.h"
#include "core/run/cutoff.h"

namespace rondo::service {
namespace {

constexpr Time kFar = std::numeric_limits<Time>::max();

/// The problem's moves, seen forwards or backwards, and those that have been picked.
struct Direction {
  const ServiceProblem& problem;
  const std::vector<Time>& times;  ///< These are transposed if it looks backwards.
  std::vector<std::pair<int, int>> picked;

  [[nodiscard]] Time travel(int a, int b) const {
    const Time time = times[problem.pair(a, b)];
    return time == ServiceProblem::kNoMove ? kFar : time;
  }
  void add(int a, int b) {
    if (travel(a, b) != kFar) picked.emplace_back(a, b);
  }
};

void add_nearest(Direction& direction, int nearest) {
  const int sites = direction.problem.size();
  std::vector<std::vector<int>> found(sites);
  // Ties go to the next sites in order, so that equal times do not all point at the first few.
  const auto after = [sites](int site, int ahead) {
    return site + ahead - (site + ahead >= sites ? sites : 0);
  };
  parallel_for(sites, [&](std::int64_t job) {
    const int site = static_cast<int>(job);
    found[site] = least_by(sites, nearest,
                           [&](int ahead) { return direction.travel(site, after(site, ahead)); });
  });
  for (int site = 0; site < sites; ++site) {
    for (const int ahead : found[site]) direction.add(site, after(site, ahead));
  }
}

/// Grows a tree of short moves from the first site, as Prim does. One tree leading out and one
/// leading in make the lists strongly connected.
void add_spanning_tree(Direction& direction) {
  const int sites = direction.problem.size();
  std::vector<std::pair<Time, int>> link(sites, {kFar, 0});
  std::vector<int> outside(sites - 1);
  std::iota(outside.begin(), outside.end(), 1);
  for (int newest = 0; !outside.empty();) {
    check_cutoff();
    auto closest = outside.begin();
    std::pair<Time, int> shortest{kFar, sites};
    for (auto site = outside.begin(); site != outside.end(); ++site) {
      std::pair<Time, int>& its = link[*site];
      if (const Time time = direction.travel(newest, *site); time <= its.first)
        its = std::min(its, {time, newest});
      if (its.first > shortest.first || its >= shortest) continue;
      shortest = its;
      closest = site;
    }
    newest = *closest;
    outside.erase(closest);
    direction.add(link[newest].second, newest);
  }
}

/// Finds the few sites, such as depots, that lose value far sooner than most.
std::vector<int> urgent_sites(const ServiceProblem& problem) {
  constexpr size_t kMostUrgent = 3;
  constexpr Time kTimesSoonerThanTheMedian = 3;
  std::vector<std::pair<Time, int>> due;
  for (int site = 0; site < problem.size(); ++site) {
    const Payoff& payoff = problem.sites[site].payoff;
    if (payoff.final_slope() < 0) due.emplace_back(payoff.horizon(), site);
  }
  std::ranges::sort(due);
  std::vector<int> urgent;
  for (size_t at = 0; at < std::min(due.size(), kMostUrgent); ++at) {
    if (due.size() <= kMostUrgent ||
        kTimesSoonerThanTheMedian * due[at].first <= due[due.size() / 2].first) {
      urgent.push_back(due[at].second);
    }
  }
  return urgent;
}

}  // namespace

std::vector<std::vector<int>> candidate_moves(const ServiceProblem& problem, int nearest) {
  std::vector<std::vector<int>> lists(problem.size());
  const auto pick = [&](const std::vector<Time>& times) {
    Direction direction{problem, times};
    add_nearest(direction, nearest);
    add_spanning_tree(direction);
    for (const int hub : urgent_sites(problem)) {
      for (int site = 0; site < problem.size(); ++site) direction.add(hub, site);
    }
    return direction.picked;
  };
  const std::vector<Time> backwards =
      transposed_unless_symmetric(problem.travel_times, problem.size());
  const auto outward = pick(problem.travel_times);
  for (const auto& [from, to] : outward) lists[from].push_back(to);
  for (const auto& [to, from] : backwards.empty() ? outward : pick(backwards))
    lists[from].push_back(to);
  for (std::vector<int>& list : lists) {
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  return lists;
}

}  // namespace rondo::service
