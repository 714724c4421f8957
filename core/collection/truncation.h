#pragma once

#include <optional>

#include "core/collection/problem.h"
#include "core/graph/age_graph.h"
#include "core/run/solver_limits.h"

namespace rondo::collection {

/// The age graph in which gaps from `depth` on are all alike (Section 4.2). A visit pays for at
/// most `depth` steps, so no route earns less than its gains here.
class Truncation {
 public:
  Truncation(const CollectionProblem& problem, Time depth);

  /// Nothing if it is past the budget.
  [[nodiscard]] std::optional<AgeGraph> pessimistic(const SolverLimits& limits) const;
  /// Makes each visit after a cut gap pay the most that any gap could, so that no route earns more
  /// than its gains. False if that changes nothing. In an endless problem, rewards that never fade
  /// are left as they are.
  bool make_optimistic(AgeGraph& ages) const;
  /// Also optimistic: every step past the depth pays as much as the first. Where rewards fade
  /// slowly, this is the closer of the two. Nothing if they do not, or if it is past the budget.
  [[nodiscard]] std::optional<AgeGraph> tangent(const SolverLimits& limits) const;

 private:
  [[nodiscard]] AgeRules rules() const;
  [[nodiscard]] AgeRules::Place describe(int node) const;
  [[nodiscard]] double slack(int node) const;

  const CollectionProblem& problem_;
  std::vector<Time> depths_;  ///< For each node; less than `depth` where that is exact already.
};

}  // namespace rondo::collection
