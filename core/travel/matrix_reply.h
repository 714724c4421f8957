#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/positions.h"

namespace rondo {

/// The place that a row or a column of a reply stands for.
struct Waypoint {
  LatLon position{};
  /// The engine moved the place that it was asked about so far, to put it on a road.
  std::optional<double> moved_km;
};

/// A table of travel from OSRM, Valhalla, GraphHopper or openrouteservice.
struct MatrixReply {
  static constexpr double kNoRoute = -1;

  size_t rows = 0;
  size_t columns = 0;
  std::vector<double> seconds;  ///< There is a row for each origin.
  std::vector<float> km;        ///< It has the same layout, or is empty.
  /// These are empty if the reply leaves them out. A place that no road was found for is missing.
  std::vector<std::optional<Waypoint>> sources, destinations;

  /// Tells the engines apart by their keys. `name` starts the message of any error.
  static MatrixReply parse(std::string_view json, const std::string& name);
};

}  // namespace rondo
