#pragma once

#include <vector>

#include "core/collection/problem.h"

namespace rondo::collection {

/// A bound that ignores where the edges lead. Each step has a price, and a visit is charged for the
/// steps of the shortest edge into its node. Each node is then visited at the pace that suits it
/// best. No route earns more in a step than the price and the nodes' rates together.
struct Pacing {
  /// Finds the price that makes the bound lowest.
  explicit Pacing(const CollectionProblem& problem);

  [[nodiscard]] double charge(int node) const {
    return price * static_cast<double>(shortest_entries[node]);
  }

  std::vector<Time> shortest_entries;  ///< In steps, for each node.
  double price = 0;
  std::vector<double> rates;  ///< What each node earns in a step, less its charges.
};

}  // namespace rondo::collection
