#include "core/graph/covering.h"

#include <algorithm>

namespace rondo {

AgeGraph keep_complete_components(const AgeGraph& ages, const std::set<int>& required) {
  std::vector<int> label(ages.graph.node_count(), -1);
  for (const Component& component : cyclic_components(ages.graph)) {
    const int name = component.nodes.front();
    for (const int state : component.nodes) label[state] = name;
    std::set<int> seen;
    for (const int state : component.nodes) {
      for (int arc = ages.graph.first_arc(state); arc < ages.graph.end_arc(state); ++arc) {
        if (label[ages.graph.target(arc)] == name) seen.insert(ages.visited[arc]);
      }
    }
    seen.erase(AgeRules::kWait);
    if (!seen.empty() && std::ranges::includes(seen, required)) continue;
    for (const int state : component.nodes) label[state] = -1;
  }
  return ages.only([&](int state, int arc) {
    return label[state] >= 0 && label[state] == label[ages.graph.target(arc)];
  });
}

std::vector<int> complete_cycle(const AgeGraph& ages, const std::vector<int>& cycle,
                                std::set<int> missing, size_t repeats) {
  const Digraph& graph = ages.graph;
  std::vector<int> walk;
  for (size_t lap = 0; lap < repeats; ++lap) walk.insert(walk.end(), cycle.begin(), cycle.end());
  const int home = graph.target(cycle.back());
  const auto here = [&] { return walk.empty() ? home : graph.target(walk.back()); };
  missing.erase(ages.visited[cycle.back()]);  // The walk ends there, even without a lap.
  bool any_visit = false;
  const auto note_visits = [&](const std::vector<int>& arcs) {
    for (const int arc : arcs) {
      missing.erase(ages.visited[arc]);
      any_visit = any_visit || ages.visited[arc] != AgeRules::kWait;
    }
  };
  const auto wanted_arc = [&](int state) {
    for (int arc = graph.first_arc(state); arc < graph.end_arc(state); ++arc) {
      const int site = ages.visited[arc];
      if (missing.empty() ? site != AgeRules::kWait : missing.contains(site)) return arc;
    }
    return -1;
  };
  const auto go_to = [&](const std::function<bool(int)>& wanted) {
    if (wanted(here())) return;
    const std::vector<int> path = shortest_arc_path(graph, here(), wanted);
    walk.insert(walk.end(), path.begin(), path.end());
  };
  for (note_visits(walk); !any_visit || !missing.empty(); note_visits(walk)) {
    go_to([&](int state) { return wanted_arc(state) >= 0; });
    walk.push_back(wanted_arc(here()));
  }
  go_to([home](int state) { return state == home; });
  return walk;
}

}  // namespace rondo
