#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/io/positions.h"

/// The nodes of a street graph are one-way streets, and its arcs are the turns between them. That
/// lets a turn cost time or be forbidden. All times are in seconds.
namespace rondo {

/// The time of a drive that cannot be made.
constexpr double kNever = std::numeric_limits<double>::infinity();

/// A street runs one way, from a junction to the next.
struct Street {
  std::string id;
  double time = 0;
  std::vector<LatLon> line;  ///< It is empty unless the street comes from a map.
};

/// A street that may follow another, and the time of the turn and that street together.
struct Exit {
  int street = 0;
  double time = 0;
};
/// The exits of each street.
using Exits = std::vector<std::vector<Exit>>;

/// Lists the streets that lead into each street, the quickest turn first.
Exits reversed(const Exits& exits);

/// Runs Dijkstra's algorithm from every street with a finite time, until `goal` is settled.
std::vector<double> shortest_times(const Exits& turns, std::vector<double> times, int goal = -1);

/// Counts the streets in each street's strong component. A street that is on no cycle gets 0.
std::vector<size_t> component_sizes(const Exits& turns);

}  // namespace rondo
