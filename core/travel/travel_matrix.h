#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/graph/digraph.h"
#include "core/io/time/duration.h"

namespace rondo {

class Roads;

/// The travel time from each site to each, in whole units.
struct TravelMatrix {
  static constexpr Time kNoMove = -1;

  /// Starts with no move between any sites.
  explicit TravelMatrix(size_t site_count)
      : sites(static_cast<int>(site_count)), times(site_count * site_count, kNoMove) {}

  Time& operator()(int from, int to) { return times[static_cast<size_t>(from) * sites + to]; }

  int sites;
  std::vector<Time> times;             ///< There is a row for each origin.
  std::shared_ptr<const Roads> roads;  ///< This is null unless the source knows distances.
};

/// Has an arc for each move in `times`, in the order of that square matrix.
Digraph graph_of_moves(std::span<const Time> times, int sites);

/// Counts the other sites that `from` has no move to. `row` is its row of the matrix.
int count_missing_moves(std::span<const Time> row, int from);

}  // namespace rondo
