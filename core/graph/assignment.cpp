#include "core/graph/assignment.h"

#include <cstddef>
#include <limits>
#include <numeric>
#include <utility>

namespace rondo {

// Each row in turn is matched along a shortest augmenting path (Crouse, 2016). The columns' prices
// keep every reduced cost from being negative, so Dijkstra's method finds that path.
std::vector<int> cheapest_assignment(const std::vector<double>& costs, int size) {
  const auto cost = [&](int row, int column) {
    return costs[static_cast<size_t>(row) * size + column];
  };
  std::vector<int> column_of(size, -1);
  std::vector<int> row_of(size, -1);
  std::vector<int> reached_from(size);
  std::vector<int> columns(size);
  std::vector<double> price(size);
  for (int new_row = 0; new_row < size; ++new_row) {
    std::vector<double> distance(size, std::numeric_limits<double>::infinity());
    std::iota(columns.begin(), columns.end(), 0);
    int settled = 0;
    int last = -1;
    for (int row = new_row; row >= 0; row = row_of[last]) {
      const double so_far = last < 0 ? 0 : distance[last] - cost(row, last) + price[last];
      int nearest = settled;
      for (int at = settled; at < size; ++at) {
        const int column = columns[at];
        if (const double way = so_far + cost(row, column) - price[column]; way < distance[column]) {
          distance[column] = way;
          reached_from[column] = row;
        }
        const double lead = distance[columns[nearest]] - distance[column];
        if (lead > 0 || (lead == 0 && row_of[column] < 0)) nearest = at;
      }
      std::swap(columns[settled], columns[nearest]);
      last = columns[settled++];
    }
    for (int at = 0; at < settled; ++at)
      price[columns[at]] -= distance[last] - distance[columns[at]];
    while (last >= 0) {
      row_of[last] = reached_from[last];
      std::swap(last, column_of[reached_from[last]]);
    }
  }
  return column_of;
}

}  // namespace rondo
