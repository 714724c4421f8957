#pragma once

#include <functional>
#include <vector>

namespace rondo {

/// A directed graph whose arcs are numbered in the order of their sources.
class Digraph {
 public:
  /// Adds an arc from the node being built.
  void add_arc(int target) { targets_.push_back(target); }
  /// Ends the node being built, and starts the next.
  void end_node() { first_arc_.push_back(arc_count()); }

  [[nodiscard]] int node_count() const { return static_cast<int>(first_arc_.size()) - 1; }
  [[nodiscard]] int arc_count() const { return static_cast<int>(targets_.size()); }
  [[nodiscard]] int first_arc(int node) const { return first_arc_[node]; }
  [[nodiscard]] int end_arc(int node) const { return first_arc_[node + 1]; }
  [[nodiscard]] int target(int arc) const { return targets_[arc]; }

 private:
  std::vector<int> first_arc_{0};
  std::vector<int> targets_;
};

/// A strongly connected component that holds a cycle.
struct Component {
  std::vector<int> nodes;  ///< In rising order.
  bool bottom = true;      ///< No arc leaves it.
};

std::vector<Component> cyclic_components(const Digraph& graph);

/// Counts the fewest arcs from `start` to each node. The count is 0 for `start` itself, and -1
/// where there is no path.
std::vector<int> steps_from(const Digraph& graph, int start);

/// Finds a path with the fewest arcs, at least one, from `start` to a node that is `wanted`.
/// Returns its arcs, or none if there is no such path.
std::vector<int> shortest_arc_path(const Digraph& graph, int start,
                                   const std::function<bool(int)>& wanted);

}  // namespace rondo
