#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/graph/digraph.h"

namespace rondo {

struct BestCycle {
  double ratio = 0;
  std::vector<int> arcs;  ///< In the order of travel.
  /// This marks the tight arcs. The cycles of the best ratio are exactly those made of tight arcs.
  std::vector<bool> tight;
};

/// Finds the cycle with the most gain for each unit of time, by Howard's policy iteration. Times
/// must be positive; if there are none, each is 1. Returns nothing if the graph has no cycle, or if
/// `give_up` stops it.
std::optional<BestCycle> best_ratio_cycle(const Digraph& graph, const std::vector<double>& gain,
                                          const std::vector<double>& time,
                                          const std::function<bool()>& give_up = {});

}  // namespace rondo
