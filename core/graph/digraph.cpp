#include "core/graph/digraph.h"

#include <algorithm>
#include <utility>

namespace rondo {
namespace {

/// This is Tarjan's algorithm. It keeps its own stack, since an age graph can be millions of nodes
/// deep.
std::vector<int> label_components(const Digraph& graph) {
  const int nodes = graph.node_count();
  std::vector<int> label(nodes, -1);
  std::vector<int> found_at(nodes, -1);
  std::vector<int> lowest(nodes);
  std::vector<int> unlabelled;
  std::vector<std::pair<int, int>> trail;  // A node and its next arc.
  int found = 0;
  const auto enter = [&](int node) {
    found_at[node] = lowest[node] = found++;
    unlabelled.push_back(node);
    trail.emplace_back(node, graph.first_arc(node));
  };
  for (int root = 0; root < nodes; ++root) {
    if (found_at[root] < 0) enter(root);
    while (!trail.empty()) {
      const auto [node, arc] = trail.back();
      if (arc == graph.end_arc(node)) {
        trail.pop_back();
        while (lowest[node] == found_at[node] && label[node] < 0) {
          label[unlabelled.back()] = node;
          unlabelled.pop_back();
        }
      } else if (const int next = graph.target(arc); found_at[next] < 0) {
        enter(next);
      } else {
        if (label[next] < 0) lowest[node] = std::min(lowest[node], lowest[next]);
        ++trail.back().second;
      }
    }
  }
  return label;
}

}  // namespace

std::vector<Component> cyclic_components(const Digraph& graph) {
  const std::vector<int> label = label_components(graph);
  std::vector<int> position(graph.node_count(), -1);
  std::vector<Component> components;
  for (int node = 0; node < graph.node_count(); ++node) {
    bool stays = false;
    bool leaves = false;
    for (int arc = graph.first_arc(node); arc < graph.end_arc(node); ++arc) {
      (label[graph.target(arc)] == label[node] ? stays : leaves) = true;
    }
    if (!stays) continue;
    if (position[label[node]] < 0) {
      position[label[node]] = static_cast<int>(components.size());
      components.emplace_back();
    }
    Component& component = components[position[label[node]]];
    component.nodes.push_back(node);
    component.bottom = component.bottom && !leaves;
  }
  return components;
}

std::vector<int> steps_from(const Digraph& graph, int start) {
  std::vector<int> steps(graph.node_count(), -1);
  steps[start] = 0;
  std::vector<int> queue{start};
  for (size_t next = 0; next < queue.size(); ++next) {
    const int node = queue[next];
    for (int arc = graph.first_arc(node); arc < graph.end_arc(node); ++arc) {
      if (steps[graph.target(arc)] >= 0) continue;
      steps[graph.target(arc)] = steps[node] + 1;
      queue.push_back(graph.target(arc));
    }
  }
  return steps;
}

std::vector<int> shortest_arc_path(const Digraph& graph, int start,
                                   const std::function<bool(int)>& wanted) {
  std::vector<std::pair<int, int>> reached_by(graph.node_count(), {-1, -1});  // A node, an arc.
  std::vector<int> queue{start};
  for (size_t next = 0; next < queue.size(); ++next) {
    int node = queue[next];
    for (int arc = graph.first_arc(node); arc < graph.end_arc(node); ++arc) {
      const int target = graph.target(arc);
      if (wanted(target)) {
        std::vector<int> path{arc};
        for (; node != start; node = reached_by[node].first)
          path.push_back(reached_by[node].second);
        std::reverse(path.begin(), path.end());
        return path;
      }
      if (target != start && reached_by[target].first < 0) {
        reached_by[target] = {node, arc};
        queue.push_back(target);
      }
    }
  }
  return {};
}

}  // namespace rondo
