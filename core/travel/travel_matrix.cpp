#include "core/travel/travel_matrix.h"

#include <algorithm>

namespace rondo {

Digraph graph_of_moves(std::span<const Time> times, int sites) {
  Digraph graph;
  for (size_t row = 0; row < times.size(); row += sites) {
    for (int to = 0; to < sites; ++to) {
      if (times[row + to] != TravelMatrix::kNoMove) graph.add_arc(to);
    }
    graph.end_node();
  }
  return graph;
}

int count_missing_moves(std::span<const Time> row, int from) {
  return static_cast<int>(std::ranges::count(row, TravelMatrix::kNoMove)) -
         (row[from] == TravelMatrix::kNoMove ? 1 : 0);
}

}  // namespace rondo
