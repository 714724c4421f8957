#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/io/json_map.h"
#include "core/run/result_base.h"

namespace rondo::parking {

/// In JSON it is [lon, lat], as in GeoJSON.
struct MapPoint {
  double lon = 0;
  double lat = 0;

  bool operator==(const MapPoint&) const = default;
};

/// Exactly one of the two is set.
struct Action {
  std::optional<std::string> take;   ///< A spot.
  std::optional<std::string> drive;  ///< A street.
};

/// Where the driver goes while the spots stay as they are.
struct RouteSummary {
  std::vector<std::string> streets;
  std::optional<std::string> take;  ///< This is missing if the route goes round again.
  std::vector<MapPoint> line;       ///< This is empty without a map.
};

struct SpotSummary {
  std::string spot, street;
  bool free = false;
  double walk = 0;
  std::optional<MapPoint> position;
  Named<std::string> notes;
};

/// The guide against the nearest-free-spot rule, in simulated searches.
struct Simulation {
  struct Mean {
    double seconds = 0;
    double standard_error = 0;
  };

  std::int64_t runs = 0;
  Mean policy, nearest_free, saved;
};

/// Whether the turns come from the solver's table, or from a rule of thumb that beat it.
enum class PolicySource : std::uint8_t { kTable, kRule };

/// Its value is the upper bound, which is what following the advice takes at most.
struct ParkingResult : ResultBase {
  double lower = 0;
  Action action;
  std::vector<std::string> approximated_by;
  std::string method;
  int spots_tracked = 0;
  RouteSummary route;
  std::vector<SpotSummary> spots;
  std::optional<MapPoint> destination;
  std::optional<PolicySource> policy;  ///< The first release did not say, and had only tables.
  std::optional<double> miss_penalty;
  std::optional<Simulation> simulation;

  [[nodiscard]] bool approximate() const { return !approximated_by.empty(); }
};

void map_json(JsonMap json, Action& action);
void map_json(JsonMap json, Simulation& simulation);
void map_json(JsonMap json, ParkingResult& result);

}  // namespace rondo::parking
