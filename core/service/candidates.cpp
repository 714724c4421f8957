#include "core/service/candidates.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace rondo {
namespace {

constexpr Time kFar = std::numeric_limits<Time>::max();

/// The problem's moves, seen forwards or backwards, and the lists being filled.
struct Direction {
  const ServiceProblem& problem;
  std::vector<std::vector<int>>& lists;
  bool forwards;

  [[nodiscard]] Time travel(int a, int b) const {
    const Time time = forwards ? problem.travel(a, b) : problem.travel(b, a);
    return time == ServiceProblem::kNoMove ? kFar : time;
  }
  void add(int a, int b) const {
    if (travel(a, b) != kFar) lists[forwards ? a : b].push_back(forwards ? b : a);
  }
};

void add_nearest(const Direction& direction, int nearest) {
  const int sites = direction.problem.size();
  std::vector<std::pair<Time, int>> others(sites);
  const int kept = std::min(nearest, sites);
  for (int site = 0; site < sites; ++site) {
    // Ties go to the next sites in order, so that equal times do not all point at the first few.
    for (int ahead = 0; ahead < sites; ++ahead) {
      others[ahead] = {direction.travel(site, (site + ahead) % sites), ahead};
    }
    std::partial_sort(others.begin(), others.begin() + kept, others.end());
    for (int at = 0; at < kept; ++at) direction.add(site, (site + others[at].second) % sites);
  }
}

/// Grows a tree of short moves from the first site, as Prim does. One tree leading out and one
/// leading in make the lists strongly connected.
void add_spanning_tree(const Direction& direction) {
  const int sites = direction.problem.size();
  std::vector<std::pair<Time, int>> link(sites, {kFar, 0});
  std::vector<int> outside(sites - 1);
  std::iota(outside.begin(), outside.end(), 1);
  for (int newest = 0; !outside.empty();) {
    for (const int site : outside) {
      link[site] = std::min(link[site], {direction.travel(newest, site), newest});
    }
    const auto closest =
        std::ranges::min_element(outside, {}, [&](int site) { return link[site]; });
    newest = *closest;
    outside.erase(closest);
    direction.add(link[newest].second, newest);
  }
}

/// Depots and the like: sites that lose value far sooner than most.
std::vector<int> urgent_sites(const ServiceProblem& problem) {
  constexpr size_t kMostUrgent = 3;
  std::vector<std::pair<Time, int>> due;
  for (int site = 0; site < problem.size(); ++site) {
    const Payoff& payoff = problem.sites[site].payoff;
    if (payoff.final_slope() < 0) due.emplace_back(payoff.horizon(), site);
  }
  std::ranges::sort(due);
  std::vector<int> urgent;
  for (size_t at = 0; at < std::min(due.size(), kMostUrgent); ++at) {
    if (due.size() <= kMostUrgent || 3 * due[at].first <= due[due.size() / 2].first) {
      urgent.push_back(due[at].second);
    }
  }
  return urgent;
}

}  // namespace

std::vector<std::vector<int>> candidate_moves(const ServiceProblem& problem, int nearest) {
  std::vector<std::vector<int>> lists(problem.size());
  for (const bool forwards : {true, false}) {
    const Direction direction{problem, lists, forwards};
    add_nearest(direction, nearest);
    add_spanning_tree(direction);
    for (const int hub : urgent_sites(problem)) {
      for (int site = 0; site < problem.size(); ++site) direction.add(hub, site);
    }
  }
  for (std::vector<int>& list : lists) {
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  return lists;
}

}  // namespace rondo
