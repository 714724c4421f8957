#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/graph/digraph.h"

namespace rondo {

/// Receives a node, its distance, and the node before it on the path. Returns whether to go on.
using PathListener = std::function<bool(int node, std::int64_t distance, int before)>;

/// Runs Dijkstra's algorithm, and reports the other nodes that `start` leads to, the nearest first.
/// `lengths` has an entry for each arc.
void find_shortest_paths(const Digraph& graph, const std::vector<std::int64_t>& lengths, int start,
                         const PathListener& reached);

}  // namespace rondo
