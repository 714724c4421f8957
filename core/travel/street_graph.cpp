#include "core/travel/street_graph.h"

#include <algorithm>
#include <queue>

#include "core/graph/digraph.h"

namespace rondo {

Exits reversed(const Exits& exits) {
  Exits entries(exits.size());
  for (int street = 0; street < std::ssize(exits); ++street) {
    for (const Exit& turn : exits[street]) entries[turn.street].push_back({street, turn.time});
  }
  for (std::vector<Exit>& turns : entries) std::ranges::stable_sort(turns, {}, &Exit::time);
  return entries;
}

std::vector<double> shortest_times(const Exits& turns, std::vector<double> times, int goal) {
  using Arrival = std::pair<double, int>;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
  for (int street = 0; street < std::ssize(times); ++street) {
    if (times[street] < kNever) queue.emplace(times[street], street);
  }
  while (!queue.empty() && queue.top().second != goal) {
    const auto [time, street] = queue.top();
    queue.pop();
    if (time > times[street]) continue;
    for (const Exit& turn : turns[street]) {
      if (time + turn.time >= times[turn.street]) continue;
      times[turn.street] = time + turn.time;
      queue.emplace(times[turn.street], turn.street);
    }
  }
  return times;
}

std::vector<size_t> component_sizes(const Exits& turns) {
  Digraph graph;
  for (const std::vector<Exit>& exits : turns) {
    for (const Exit& turn : exits) graph.add_arc(turn.street);
    graph.end_node();
  }
  std::vector<size_t> sizes(turns.size());
  for (const Component& component : cyclic_components(graph)) {
    for (const int street : component.nodes) sizes[street] = component.nodes.size();
  }
  return sizes;
}

}  // namespace rondo
