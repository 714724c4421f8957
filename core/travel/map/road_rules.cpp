#include "core/travel/map/road_rules.h"

#include <algorithm>
#include <sstream>

#include "core/io/text/text.h"

namespace rondo {
namespace {

/// A tag may hold several values, with semicolons between them.
bool is_any(const std::string& values, std::initializer_list<std::string_view> wanted) {
  std::istringstream list(values);
  for (std::string value; std::getline(list, value, ';');) {
    if (std::ranges::count(wanted, trim(value)) > 0) return true;
  }
  return false;
}

/// The most specific tag decides. The result is empty if no tag applies to cars.
std::optional<bool> admits_cars(const Tags& tags, const std::string& direction) {
  for (const std::string key : {"motorcar", "motor_vehicle", "vehicle", "access"}) {
    for (const std::string& value : {tags[key + direction], tags[key]}) {
      if (!value.empty())
        return is_any(value,
                      {"yes", "permissive", "designated", "destination", "customers", "unknown"});
    }
  }
  return std::nullopt;
}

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

bool runs_this_way(const Tags& way, bool forward) {
  std::string oneway;
  for (const char* key : {"oneway", "oneway:motor_vehicle", "oneway:motorcar"}) {
    if (!way[key].empty()) oneway = way[key];
  }
  if (is_any(oneway, {"yes", "true", "1"})) return forward;
  if (is_any(oneway, {"-1", "reverse"})) return !forward;
  // Such a road changes its direction with the hour, so neither direction can be relied on.
  if (oneway == "reversible") return false;
  const bool implied =
      is_any(way["junction"], {"roundabout", "circular"}) || way["highway"] == "motorway";
  return forward || !implied || is_any(oneway, {"no", "false", "0"});
}

/// Returns nothing for a value without a number, such as "none" or "FI:urban".
std::optional<double> parse_limit(const std::string& limit) {
  constexpr double kWalkingPace = 6;
  constexpr double kKilometresInAMile = 1.609344;
  if (limit == "walk") return kWalkingPace;
  const size_t start =
      limit.find("zone") != std::string::npos ? limit.find_last_not_of("0123456789") + 1 : 0;
  const std::optional<double> number =
      parse_number(limit.substr(start, limit.find_first_not_of("0123456789.", start) - start));
  if (!number || *number <= 0) return std::nullopt;
  return *number * (limit.find("mph") != std::string::npos ? kKilometresInAMile : 1);
}

}  // namespace

std::optional<double> car_speed(const Tags& way, bool forward) {
  const std::string direction = forward ? ":forward" : ":backward";
  const std::optional<double> usual = usual_speed(way["highway"]);
  if (!usual || way["area"] == "yes" || !runs_this_way(way, forward) ||
      !admits_cars(way, direction).value_or(way["service"] != "emergency_access"))
    return std::nullopt;
  return parse_limit(way["maxspeed" + direction])
      .value_or(parse_limit(way["maxspeed"]).value_or(*usual));
}

bool allows_parking(const Tags& way) { return !way["highway"].starts_with("motorway"); }

bool stops_cars(const Tags& barrier) {
  const bool solid =
      is_any(barrier["barrier"], {"bollard", "block", "bus_trap", "chain", "cycle_barrier",
                                  "debris", "fence", "jersey_barrier", "kissing_gate", "log",
                                  "planter", "stile", "sump_buster", "turnstile", "wall"});
  return !admits_cars(barrier, "").value_or(!solid);
}

std::string restriction_for_cars(const Tags& relation) {
  if (is_any(relation["except"], {"motorcar", "motor_vehicle"})) return "";
  for (const char* key : {"restriction:motorcar", "restriction:motor_vehicle"}) {
    if (!relation[key].empty()) return relation[key];
  }
  // A ban on turning at a red light only delays the turn.
  const std::string rule = relation["restriction"];
  return is_any(relation["type"], {"restriction", "restriction:motorcar"}) &&
                 !rule.ends_with("_on_red")
             ? rule
             : "";
}

}  // namespace rondo
