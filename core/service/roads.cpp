#include "core/service/roads.h"

#include <algorithm>
#include <queue>

#include "core/run/parallel.h"

namespace rondo {

Roads::Roads(const ServiceProblem& problem)
    : problem_(&problem),
      size_(problem.size()),
      legs_(problem.travel_times),
      before_(problem.size()),
      partner_(problem.size()) {
  const int sites = problem.size();
  std::vector<std::vector<int>> moves(sites);
  for (int from = 0; from < sites; ++from) {
    for (int to = 0; to < sites; ++to) {
      if (to != from && problem.has_move(from, to)) moves[from].push_back(to);
    }
    if (!problem.has_move(from, from)) legs_[problem.pair(from, from)] = 0;
  }
  parallel_for(sites, [&](std::int64_t from) {
    if (std::ssize(moves[from]) < sites - 1) find_detours(static_cast<int>(from), moves);
  });
  for (int from = 0; from < sites; ++from) {
    partner_[from] = moves[from].empty() ? from : nearest(from, 1, moves[from]).front();
    for (int to = 0; to < from; ++to) symmetric_ = symmetric_ && leg(from, to) == leg(to, from);
  }
}

void Roads::find_detours(int from, const std::vector<std::vector<int>>& moves) {
  using Arrival = std::pair<Time, int>;
  std::vector<Time> soonest(moves.size(), std::numeric_limits<Time>::max());
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
  before_[from].resize(moves.size());
  queue.emplace(soonest[from] = 0, from);
  size_t missing = moves.size() - 1 - moves[from].size();
  while (!queue.empty() && missing > 0) {
    const auto [now, site] = queue.top();
    queue.pop();
    if (now > soonest[site]) continue;
    if (site != from && !problem_->has_move(from, site)) {
      legs_[problem_->pair(from, site)] = now - problem_->sites[from].service;
      --missing;
    }
    for (const int next : moves[site]) {
      const Time arrival = now + problem_->move_time(site, next);
      if (arrival >= soonest[next]) continue;
      before_[from][next] = site;
      queue.emplace(soonest[next] = arrival, next);
    }
  }
}

std::vector<int> Roads::nearest(int site, int count, const std::vector<int>& among,
                                bool either_way) const {
  std::vector<std::pair<Time, int>> others;
  for (const int other : among) {
    if (other == site) continue;
    const Time there = leg(site, other);
    others.emplace_back(either_way ? std::min(there, leg(other, site)) : there, other);
  }
  const auto kept = std::min<std::ptrdiff_t>(count, std::ssize(others));
  std::partial_sort(others.begin(), others.begin() + kept, others.end());
  std::vector<int> sites(kept);
  for (std::ptrdiff_t at = 0; at < kept; ++at) sites[at] = others[at].second;
  return sites;
}

void Roads::connect(const Schedule& stops, Schedule& valid) const {
  const ServiceProblem& problem = *problem_;
  valid.clear();
  Time carried = 0;
  for (size_t at = 0; at < stops.size(); ++at) {
    const int from = stops[at].site;
    const int to = stops[at + 1 < stops.size() ? at + 1 : 0].site;
    carried += stops[at].wait;
    const bool direct = problem.has_move(from, to);
    if (!direct && from == to) continue;
    const auto leaving = std::ssize(valid);
    valid.push_back({from, 0});
    if (!direct) {
      for (int via = before_[from][to]; via != from; via = before_[from][via])
        valid.push_back({via, 0});
      std::reverse(valid.begin() + leaving + 1, valid.end());
    }
    if (carried > 0 && problem.may_wait(from, direct ? to : valid[leaving + 1].site)) {
      valid[leaving].wait = carried;
    }
    carried = 0;
  }
  if (valid.empty() && !stops.empty()) {
    connect({{stops[0].site, carried}, {partner_[stops[0].site], 0}}, valid);
  }
}

Schedule Roads::connect(const std::vector<int>& sites) const {
  Schedule stops;
  for (const int site : sites) stops.push_back({site, 0});
  Schedule valid;
  connect(stops, valid);
  return valid;
}

std::vector<int> nearest_first_order(const Roads& roads, std::vector<int> sites) {
  for (auto at = sites.begin(); sites.end() - at > 1; ++at) {
    std::iter_swap(at + 1, std::min_element(at + 1, sites.end(), [&](int a, int b) {
                     return roads.leg(*at, a) < roads.leg(*at, b);
                   }));
  }
  return sites;
}

}  // namespace rondo
