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

  /// Returns nothing if the graph is past the budget.
  [[nodiscard]] std::optional<AgeGraph> pessimistic(const SolverLimits& limits) const;
  /// Makes each visit after a cut gap pay the most that any gap could, so that no route earns more
  /// than its gains. Returns false if that changes nothing. In an endless problem, rewards that
  /// never fade are left as they are.
  bool make_optimistic(AgeGraph& ages) const;
  /// Builds another optimistic graph, in which every step past the depth pays as much as the first
  /// such step. Where rewards fade slowly, it gives the tighter bound. Returns nothing if they do
  /// not, or if the graph is past the budget.
  [[nodiscard]] std::optional<AgeGraph> tangent(const SolverLimits& limits) const;

 private:
  [[nodiscard]] AgeRules rules() const;
  [[nodiscard]] AgeRules::Vertex describe(int node) const;
  [[nodiscard]] double slack(int node) const;

  const CollectionProblem& problem_;
  /// Each node has its own depth, which is less than `depth` where that is exact already.
  std::vector<Time> depths_;
};

}  // namespace rondo::collection
