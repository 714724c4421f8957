#include "core/travel/map/road_rules.h"

#include <algorithm>
#include <cmath>

#include "core/io/text/text.h"
#include "core/travel/map/tag_values.h"

namespace rondo {
namespace {

/// The result is empty if no access tag applies to cars.
std::optional<bool> admits_the_public(const std::string& access) {
  if (access.empty()) return std::nullopt;
  return is_any(access, {"yes", "permissive", "designated", "destination", "customers", "unknown"});
}

const TagWords kParkingAccessKeys{"motorcar", "motor_vehicle", "vehicle", "access"};

std::optional<double> usual_speed(std::string highway) {
  static const std::map<std::string, double> speeds{
      {"motorway", 100}, {"trunk", 70},        {"primary", 50},     {"secondary", 50},
      {"tertiary", 40},  {"unclassified", 30}, {"residential", 30}, {"road", 30},
      {"service", 15},   {"living_street", 10}};
  const bool link = highway.ends_with("_link");
  replace_all(highway, "_link", "");
  const auto found = speeds.find(highway);
  if (found == speeds.end()) return std::nullopt;
  return link ? std::min(50.0, found->second) : found->second;
}

/// Returns nothing for a value without a number, such as "none" or "FI:urban".
std::optional<double> parse_limit(const std::string& limit) {
  constexpr double kWalkingPace = 6;
  if (limit == "walk") return kWalkingPace;
  const size_t start =
      limit.find("zone") != std::string::npos ? limit.find_last_not_of("0123456789") + 1 : 0;
  const std::optional<double> number =
      parse_number(limit.substr(start, limit.find_first_not_of("0123456789.", start) - start));
  if (!number || *number <= 0) return std::nullopt;
  return *number * (limit.find("mph") != std::string::npos ? kKilometresInAMile : 1);
}

/// Returns nothing for a way that is no public road.
std::optional<Passage> at_the_limit(const Tags& way, bool forward) {
  const std::optional<double> usual = usual_speed(way["highway"]);
  if (!usual || way["area"] == "yes" ||
      !admits_the_public(first_value(way, kParkingAccessKeys, forward))
           .value_or(way["service"] != "emergency_access"))
    return std::nullopt;
  return Passage{.speed = parse_limit(way[forward ? "maxspeed:forward" : "maxspeed:backward"])
                              .value_or(parse_limit(way["maxspeed"]).value_or(*usual)),
                 .may_stop = !way["highway"].starts_with("motorway")};
}

std::optional<double> no_delay_unless(bool closed) {
  return closed ? std::nullopt : std::optional(0.0);
}

}  // namespace

std::optional<Passage> ParkingProfile::passage(const Tags& way, bool forward) const {
  return car_.passage(way, forward) ? at_the_limit(way, forward) : std::nullopt;
}

std::optional<double> ParkingProfile::delay(const Tags& node, bool forward) const {
  return no_delay_unless(!car_.delay(node, forward) ||
                         !admits_the_public(first_value(node, kParkingAccessKeys)).value_or(true));
}

double ParkingProfile::turn_seconds(const Turn& turn) const {
  constexpr double kStraightOn = 45;
  return turn.back || (turn.at_junction && std::abs(turn.degrees) > kStraightOn) ? turn_time_ : 0;
}

std::string ParkingProfile::restriction(const Tags& relation) const {
  return car_.restriction(relation);
}

std::optional<Passage> Format1ParkingProfile::passage(const Tags& way, bool forward) const {
  const std::string oneway =
      first_value(way, {"oneway:motorcar", "oneway:motor_vehicle", "oneway"});
  return oneway_allows(oneway, forward).value_or(forward || !implies_oneway(way))
             ? at_the_limit(way, forward)
             : std::nullopt;
}

std::optional<double> Format1ParkingProfile::delay(const Tags& node, bool /*forward*/) const {
  const bool solid =
      is_any(node["barrier"], {"bollard", "block", "bus_trap", "chain", "cycle_barrier", "debris",
                               "fence", "jersey_barrier", "kissing_gate", "log", "planter", "stile",
                               "sump_buster", "turnstile", "wall"});
  return no_delay_unless(
      !node["barrier"].empty() &&
      !admits_the_public(first_value(node, kParkingAccessKeys)).value_or(!solid));
}

std::string Format1ParkingProfile::restriction(const Tags& relation) const {
  if (is_any(relation["except"], {"motorcar", "motor_vehicle"})) return "";
  std::string rule = first_value(relation, {"restriction:motorcar", "restriction:motor_vehicle"});
  if (!rule.empty() || !is_any(relation["type"], {"restriction", "restriction:motorcar"}))
    return rule;
  return relation["restriction"].ends_with("_on_red") ? "" : relation["restriction"];
}

}  // namespace rondo
