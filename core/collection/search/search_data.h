#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "core/collection/problem.h"

namespace rondo::collection {

/// A problem with a horizon and no opponent, laid out for a search. Threads may share it.
class PathSearchData {
 public:
  struct Exit {
    int node = 0;
    int steps = 0;
  };

  /// Throws Infeasible if the problem has no whole path.
  explicit PathSearchData(CollectionProblem problem);

  [[nodiscard]] const CollectionProblem& problem() const { return problem_; }
  [[nodiscard]] int size() const { return problem_.size(); }
  [[nodiscard]] int horizon() const { return horizon_; }
  [[nodiscard]] std::span<const Exit> exits(int node) const { return exits_[node]; }
  /// Returns 0 if there is no such edge.
  [[nodiscard]] int steps_between(int from, int to) const;

  [[nodiscard]] double pay(int node, int gap) const {
    return gap < tabled_ ? pays_[node * tabled_ + gap] : problem_.nodes[node].payoff(gap);
  }

  /// A whole path can pass a node only from the first of these steps to the last.
  [[nodiscard]] int first_step(int node) const { return first_steps_[node]; }
  [[nodiscard]] int last_step(int node) const { return last_steps_[node]; }
  /// Whether a path that has come so far can be made whole.
  [[nodiscard]] bool can_finish(int node, int step) const {
    return step >= first_steps_[node] && step <= last_steps_[node];
  }
  [[nodiscard]] bool may_stop(int node, int step) const { return step >= first_stops_[node]; }

  /// No path from a node to the goal takes fewer steps than these.
  [[nodiscard]] std::span<const std::uint16_t> distances_to(int goal) const;

 private:
  void find_steps();

  CollectionProblem problem_;
  CollectionProblem reversed_;
  int horizon_;
  std::vector<std::vector<Exit>> exits_;  ///< In the order of their nodes.
  int tabled_;
  std::vector<double> pays_;
  std::vector<int> first_steps_, last_steps_, first_stops_;
  /// Each goal's distances are found when they are first wanted.
  mutable std::vector<std::once_flag> measured_;
  mutable std::vector<std::vector<std::uint16_t>> distances_;
};

}  // namespace rondo::collection
