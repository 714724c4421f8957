#include "core/service/bound/flow_network.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/graph/square_matrix.h"
#include "core/run/cutoff.h"
#include "core/service/bound/shortest_gaps.h"

namespace rondo::service {
namespace {

bool moves_are_like_their_reverses(const ServiceProblem& problem) {
  // A move of no time at all is rounded up, but its reverse is not if that starts with a service.
  for (int from = 0; from < problem.size(); ++from) {
    if (problem.sites[from].service > 0) continue;
    for (int to = 0; to < problem.size(); ++to) {
      if (problem.travel(from, to) == 0 && problem.sites[to].service > 0) return false;
    }
  }
  return is_symmetric(problem.travel_times, problem.sites.size());
}

/// Up to `count` other sites, the nearest first.
std::vector<int> nearest_destinations(const ServiceProblem& problem, int from, int count) {
  const std::span<const Time> row = problem.travel_from(from);
  std::vector<int> nearest;
  for (int to = 0; to < problem.size(); ++to) {
    if (to == from || row[to] == ServiceProblem::kNoMove) continue;
    if (std::ssize(nearest) == count) {
      if (row[to] >= row[nearest.back()]) continue;
      nearest.pop_back();
    }
    nearest.insert(std::ranges::upper_bound(nearest, row[to], {}, [&](int at) { return row[at]; }),
                   to);
  }
  return nearest;
}

bool may_wait_after(const ServiceProblem& problem, int from) {
  for (int to = 0; to < problem.size(); ++to) {
    if (problem.may_wait(from, to) && problem.has_move(from, to)) return true;
  }
  return false;
}

}  // namespace

FlowNetwork::FlowNetwork(const ServiceProblem& problem, const FlowBoundParams& params)
    : problem_(&problem), symmetric_(moves_are_like_their_reverses(problem)) {
  const std::vector<Time> shortest = shortest_gaps(problem);
  for (const Site& site : problem.sites) {
    check_cutoff();
    halves_.push_back({static_cast<double>(site.service) / 2, site.visit_cost / 2});
    envelopes_.emplace_back(site.payoff, shortest[envelopes_.size()], params.envelope_tolerance);
    sum_of_best_rates_ += envelopes_.back().best_rate();
  }
  find_first_arcs(params.first_moves);

  // Sites are visited as often as they ask for, or as often as one lap allows.
  double lap = 0;
  double asked = 0;
  for (int site = 0; site < size(); ++site) {
    lap += typical_moves_[site].time;
    const double most = envelopes_[site].flattest().intercept;
    if (most > 0) asked += best_rate(site) / most / size();
  }
  const double laps = problem.agents / lap;
  typical_rate_ = asked > 0 ? std::min(asked, laps) : laps;
}

void FlowNetwork::find_first_arcs(int moves_per_site) {
  std::vector<std::vector<int>> nearest(size());
  parallel_for(size(), [&](std::int64_t from) {
    nearest[from] = nearest_destinations(*problem_, static_cast<int>(from), moves_per_site);
  });
  for (int from = 0; from < size(); ++from) {
    check_cutoff();
    if (nearest[from].empty()) nearest[from].push_back(from);
    typical_moves_.push_back(move(from, nearest[from][nearest[from].size() / 2]));
    for (const int to : nearest[from])
      first_arcs_.push_back(symmetric_ && to < from ? move(to, from) : move(from, to));
    if (may_wait_after(*problem_, from)) first_arcs_.push_back(wait(from));
  }
  const auto key = [](const FlowArc& arc) { return std::tuple(arc.from, arc.to, arc.visits); };
  std::ranges::sort(first_arcs_, {}, key);
  first_arcs_.erase(std::ranges::unique(first_arcs_, {}, key).begin(), first_arcs_.end());
}

}  // namespace rondo::service
