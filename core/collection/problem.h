#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/graph/digraph.h"
#include "core/service/model/problem.h"

namespace rondo::collection {

constexpr int kLongestCollectionHorizon = 1'000'000;
constexpr std::int64_t kMostNodeSteps = 50'000'000;
constexpr Time kLongestEdge = 10'000;

/// A site where rewards appear, and fade until they are collected.
struct RewardNode : service::Site {
  double rate = 0;
  double survival = 0;
  std::vector<double> profile;  ///< If not empty, it stands in for `survival`.
  bool adversary = false;

  /// Sets the payoff from the rate and the decay, by Equation 1, or by Section 5 for a profile.
  void set_payoff();
  /// Whether its rewards never fade.
  [[nodiscard]] bool lasts() const { return profile.empty() && survival == 1 && rate > 0; }
  /// The most that one more step of waiting adds to a visit, from this gap on.
  [[nodiscard]] double steepest_rise(Time gap) const;
};

/// A route for ever: the prefix once, and then the cycle again and again.
struct Lasso {
  std::vector<int> prefix;
  std::vector<int> cycle;
};

/// The robot routing problem of Dimitrova, Gavran, Majumdar, Prabhu and Soudjani (2017).
struct CollectionProblem {
  std::vector<RewardNode> nodes;
  Digraph edges;
  int start = 0;
  std::optional<int> horizon;
  std::optional<int> end;
  std::optional<int> memory;
  std::optional<double> at_least;
  double tolerance = 1e-6;
  std::vector<Time> edge_steps;  ///< For each arc of `edges`. If it is empty, each takes one.

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] bool is_game() const;
  [[nodiscard]] bool has_lasting_rewards() const;
  [[nodiscard]] bool has_edge(int from, int to) const;

  [[nodiscard]] bool has_long_edges() const { return !edge_steps.empty(); }
  [[nodiscard]] Time steps_of(int arc) const { return has_long_edges() ? edge_steps[arc] : 1; }
  /// The steps of the edge between two nodes, which must be there.
  [[nodiscard]] Time steps_between(int from, int to) const;
  /// The steps of the longest edge out of a node, or 0 at a dead end.
  [[nodiscard]] Time longest_exit(int node) const;
  /// The fewest steps from a node to each other. They are -1 where there is no path.
  [[nodiscard]] std::vector<Time> distances_from(int node) const;
  /// Returns the same problem with every edge turned round.
  [[nodiscard]] CollectionProblem reversed() const;

  /// The step at which a path reaches each of its nodes.
  [[nodiscard]] std::vector<Time> arrivals(std::span<const int> path) const;
  /// The steps of one lap of a cycle.
  [[nodiscard]] Time period(std::span<const int> cycle) const;
  /// Whether a path that reaches this node at this step is whole: it is at the `end` in time, or
  /// else the horizon falls there or on an edge out of there.
  [[nodiscard]] bool may_stop(int node, Time step) const;
  /// What each visit of a path collects (Equation 1).
  [[nodiscard]] std::vector<double> collected(std::span<const int> path) const;
  [[nodiscard]] double total(std::span<const int> path) const;
  /// What a cycle collects in a step, in the long run (Equation 2).
  [[nodiscard]] double average(const std::vector<int>& cycle) const;
  /// The way with the fewest edges from the start into a cycle.
  [[nodiscard]] Lasso lasso(std::vector<int> cycle) const;

  /// Returns the same problem with only the edges of endless plays from the start. Throws
  /// Infeasible if there is no such play, or if the opponent can end every one.
  [[nodiscard]] CollectionProblem without_dead_ends() const;
  /// Returns the service problem, with a site for each node, that equals an endless problem whose
  /// rewards fade and that has no opponent.
  [[nodiscard]] service::ServiceProblem as_service() const;
};

/// Throws the Infeasible that says why no play of a problem with a horizon is whole.
[[noreturn]] void explain_stranding(const CollectionProblem& problem);

}  // namespace rondo::collection
