#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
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

enum class Manoeuvre : std::uint8_t {
  kStart,
  kOnward,  ///< The streets' headings are not known.
  kStraight,
  kSlightLeft,
  kLeft,
  kSharpLeft,
  kSlightRight,
  kRight,
  kSharpRight,
  kUTurn,
  kRoundabout,
  kExit,  ///< This leaves a roundabout.
  kPark,
  kCircle
};

std::string_view name_of(Manoeuvre turn);

/// One thing for a driver to do.
struct Instruction {
  Manoeuvre turn = Manoeuvre::kOnward;
  std::optional<std::string> name;  ///< That of the street that it leads into, if that has one.
  std::string say;                  ///< Such as "Turn left into Mill Lane".
};

/// An instruction, and the part of a route that follows it.
struct Direction : Instruction {
  size_t step = 0;  ///< It comes before this one of the route's streets.
  double seconds = 0;
  std::optional<double> metres;
  std::vector<std::string> spots;  ///< Those that this part passes.
  std::optional<size_t> point;     ///< It is given at this point of the route's line.
};

/// Exactly one of the first two is set.
struct Action {
  std::optional<std::string> take;   ///< A spot.
  std::optional<std::string> drive;  ///< A street.
  /// This is missing where the streets have only ids.
  std::optional<Instruction> instruction;
};

/// Where the driver goes while the spots stay as they are.
struct RouteSummary {
  std::vector<std::string> streets;
  std::optional<std::string> take;    ///< This is missing if the route goes round again.
  std::vector<MapPoint> line;         ///< This is empty without a map.
  std::vector<Direction> directions;  ///< The results of earlier releases have none.
};

struct SpotSummary {
  std::string spot, street;
  bool free = false;
  double walk = 0;
  std::optional<MapPoint> position;
  Named<std::string> notes;
  std::optional<std::string> name;  ///< That of its street.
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
