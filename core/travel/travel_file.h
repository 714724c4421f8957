#pragma once

#include <optional>
#include <vector>

#include "core/io/time/duration.h"
#include "core/travel/matrix_reply.h"

namespace rondo {

/// What a travel file says, in the config's own terms, so that it is checked like any other input.
struct TravelFile {
  static constexpr double kNoMove = -1;

  std::vector<Node> sites;  ///< Each is a map with an id, and with a position if the file has one.
  /// This has a row for each of those sites, in units that are not rounded yet. It is empty if the
  /// file lists `edges`.
  std::vector<double> matrix;
  Node edges;  ///< A list of [from, to, time].
  std::vector<std::string>
      unread;  ///< The parts that say more than travel, such as DEMAND_SECTION.

  /// How the rows of the matrix find their sites.
  enum class Match : std::uint8_t { kByOrder, kById, kByIdOrOrder, kByPosition };
  Match match = Match::kByOrder;

  /// A routing engine's reply may also have the kilometres, laid out as `matrix` is.
  std::vector<float> km;
  /// It has one of these for each row, where the engine says which place the row stands for.
  std::vector<std::optional<Waypoint>> waypoints;

  [[nodiscard]] bool has_positions() const;
  /// Adds a site, with the file and the line of `location` for its messages.
  Node& add_site(const Node& location, const std::string& id);
};

/// `travel` is that section of the config. `sites` is how many it has without the file, if any.
TravelFile read_travel_file(const InputFile& file, const Setting& travel, const Clock& clock,
                            std::optional<size_t> sites);

/// Reads a matrix with or without labels, or a table with the columns from, to and time.
TravelFile read_travel_table(const InputFile& file, const Setting& travel, const Clock& clock,
                             std::optional<size_t> sites);
/// Reads a matrix reply of OSRM, Valhalla, GraphHopper or openrouteservice.
TravelFile read_saved_reply(const InputFile& file, const Clock& clock);
/// Reads Reinelt's TSPLIB 95 format.
TravelFile read_tsplib(const InputFile& file);
/// Reads a floor plan of the multi-robot patrolling simulator.
TravelFile read_patrol_graph(const InputFile& file);

}  // namespace rondo
