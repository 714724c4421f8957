#pragma once

#include <vector>

#include "core/service/cycle/schedule.h"

namespace rondo::service {

/// How to get from any site of a region to any other: by the direct move where there is one, and
/// else by the quickest way through other sites, each of which is then visited.
class ShortestPaths {
 public:
  explicit ShortestPaths(const ServiceProblem& problem);
  ShortestPaths(const ShortestPaths&) = delete;
  ShortestPaths& operator=(const ShortestPaths&) = delete;
  ~ShortestPaths() = default;

  /// Staying at a site that has no move to itself takes no time: the two stops become one.
  [[nodiscard]] Time time(int from, int to) const {
    if (problem_->has_move(from, to)) return problem_->move_time(from, to);
    return from == to ? 0 : leg(from, to) + problem_->sites[from].service;
  }
  /// The part of that time that is not the first site's service.
  [[nodiscard]] Time leg(int from, int to) const {
    return std::max<Time>(0, legs_[from * size_ + to]);
  }
  /// Both legs of the way through `via`. Where it can, it reads one row alone, which is quicker.
  [[nodiscard]] Time detour(int from, int via, int to) const {
    return (symmetric_ ? leg(via, from) : leg(from, via)) + leg(via, to);
  }
  /// Whether travel takes the same time in both directions, for every pair.
  [[nodiscard]] bool symmetric() const { return symmetric_; }
  /// The other sites, nearest first: by the way there, or by the way back if `either_way` and that
  /// is shorter.
  [[nodiscard]] std::vector<int> nearest(int site, int count, const std::vector<int>& among,
                                         bool either_way = false) const;

  /// Makes any list of stops a valid schedule: fills in the sites on the way, and drops the waits
  /// that are not allowed. `valid` is overwritten.
  void connect(const Schedule& stops, Schedule& valid) const;
  [[nodiscard]] Schedule connect(const std::vector<int>& sites) const;

 private:
  /// `missing` counts, for each site, the others that it has no move to.
  void find_detours(const std::vector<int>& missing);
  /// The site that a schedule of one site goes to and comes back from.
  [[nodiscard]] int partner(int site) const;

  const ServiceProblem* problem_;
  size_t size_;
  std::vector<Time> with_detours_;  ///< This is empty where no move is missing.
  const Time* legs_;                ///< These are the detours, or else the problem's own times.
  /// For each origin, this holds the site that comes before each other on its quickest way.
  std::vector<std::vector<int>> before_;
  bool symmetric_ = true;
};

/// Orders these sites by always going on to the nearest that is left.
std::vector<int> nearest_first_order(const ShortestPaths& paths, std::vector<int> sites);

}  // namespace rondo::service
