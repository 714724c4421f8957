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

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] bool is_game() const;
  [[nodiscard]] bool has_lasting_rewards() const;
  [[nodiscard]] bool has_edge(int from, int to) const;

  /// What each step of a path collects (Equation 1).
  [[nodiscard]] std::vector<double> collected(std::span<const int> path) const;
  [[nodiscard]] double total(std::span<const int> path) const;
  /// What a cycle collects in a step, in the long run (Equation 2).
  [[nodiscard]] double average(const std::vector<int>& cycle) const;
  /// The shortest way from the start into a cycle.
  [[nodiscard]] Lasso lasso(std::vector<int> cycle) const;

  /// Returns the same problem with only the edges of endless plays from the start. Throws
  /// Infeasible if there is no such play, or if the opponent can end every one.
  [[nodiscard]] CollectionProblem without_dead_ends() const;
  /// Returns the service problem, with a site for each node, that equals an endless problem whose
  /// rewards fade and that has no opponent.
  [[nodiscard]] service::ServiceProblem as_service() const;
};

}  // namespace rondo::collection
