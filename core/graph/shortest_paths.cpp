#include "core/graph/shortest_paths.h"

#include <limits>
#include <queue>

namespace rondo {

void find_shortest_paths(const Digraph& graph, const std::vector<std::int64_t>& lengths, int start,
                         const PathListener& reached) {
  struct Label {
    std::int64_t distance = 0;
    int node = 0;
    bool operator<(const Label& other) const { return distance > other.distance; }
  };
  std::vector<std::int64_t> distances(graph.node_count(), std::numeric_limits<std::int64_t>::max());
  std::vector<int> before(graph.node_count());
  std::priority_queue<Label> queue;
  queue.push({distances[start] = 0, start});
  while (!queue.empty()) {
    const auto [distance, node] = queue.top();
    queue.pop();
    if (distance > distances[node]) continue;
    if (node != start && !reached(node, distance, before[node])) return;
    for (int arc = graph.first_arc(node); arc < graph.end_arc(node); ++arc) {
      const int next = graph.target(arc);
      if (distance + lengths[arc] >= distances[next]) continue;
      before[next] = node;
      queue.push({distances[next] = distance + lengths[arc], next});
    }
  }
}

}  // namespace rondo
