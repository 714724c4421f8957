#include "core/service/cycle/shortest_paths.h"

#include <algorithm>

#include "core/graph/least.h"
#include "core/graph/shortest_paths.h"
#include "core/graph/square_matrix.h"
#include "core/run/parallel.h"

namespace rondo::service {

ShortestPaths::ShortestPaths(const ServiceProblem& problem)
    : problem_(&problem),
      size_(problem.size()),
      legs_(problem.travel_times.data()),
      before_(problem.size()) {
  std::vector<int> missing(size_);
  parallel_for(problem.size(), [&](std::int64_t job) {
    missing[job] = problem.missing_moves(static_cast<int>(job));
  });
  if (std::ranges::max(missing) > 0) find_detours(missing);
  symmetric_ = is_symmetric(with_detours_.empty() ? problem.travel_times : with_detours_, size_);
}

void ShortestPaths::find_detours(const std::vector<int>& missing) {
  const ServiceProblem& problem = *problem_;
  with_detours_ = problem.travel_times;
  legs_ = with_detours_.data();
  const Digraph moves = problem.move_graph();
  std::vector<Time> times;
  for (int from = 0; from < problem.size(); ++from) {
    for (int arc = moves.first_arc(from); arc < moves.end_arc(from); ++arc)
      times.push_back(problem.move_time(from, moves.target(arc)));
  }
  parallel_for(problem.size(), [&](std::int64_t job) {
    const int from = static_cast<int>(job);
    int left = missing[from];
    if (left == 0) return;
    before_[from].resize(size_);
    find_shortest_paths(moves, times, from, [&](int site, Time time, int before) {
      before_[from][site] = before;
      if (problem.has_move(from, site)) return true;
      with_detours_[problem.pair(from, site)] = time - problem.sites[from].service;
      return --left > 0;
    });
  });
}

int ShortestPaths::partner(int site) const {
  return least_by(problem_->size(), 1,
                  [&](int other) {
                    return std::pair(other == site || !problem_->has_move(site, other),
                                     leg(site, other));
                  })
      .front();
}

std::vector<int> ShortestPaths::nearest(int site, int count, const std::vector<int>& among,
                                        bool either_way) const {
  const bool look_back = either_way && !symmetric_;
  std::vector<int> sites = least_by(static_cast<int>(among.size()), count + 1, [&](int at) {
    const Time there = leg(site, among[at]);
    return look_back ? std::min(there, leg(among[at], site)) : there;
  });
  for (int& at : sites) at = among[at];
  std::erase(sites, site);
  sites.resize(std::min<size_t>(count, sites.size()));
  return sites;
}

void ShortestPaths::connect(const Schedule& stops, Schedule& valid) const {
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
    connect({{stops[0].site, carried}, {partner(stops[0].site), 0}}, valid);
  }
}

Schedule ShortestPaths::connect(const std::vector<int>& sites) const {
  Schedule stops;
  for (const int site : sites) stops.push_back({site, 0});
  Schedule valid;
  connect(stops, valid);
  return valid;
}

std::vector<int> nearest_first_order(const ShortestPaths& paths, std::vector<int> sites) {
  for (auto at = sites.begin(); sites.end() - at > 1; ++at) {
    std::iter_swap(at + 1, std::min_element(at + 1, sites.end(), [&](int a, int b) {
                     return paths.leg(*at, a) < paths.leg(*at, b);
                   }));
  }
  return sites;
}

}  // namespace rondo::service
