#include <algorithm>
#include <cmath>

#include "core/io/text/unicode.h"
#include "core/travel/map/profile.h"
#include "core/travel/map/tag_values.h"

namespace rondo {
namespace {

const TagWords kCarAccessKeys{"motorcar", "motor_vehicle", "vehicle", "access"};

enum class CarAccess : std::uint8_t { kUnstated, kOpen, kRestricted, kClosed };

/// Of several values, the most generous counts.
CarAccess car_access(const std::string& value) {
  if (value.empty()) return CarAccess::kUnstated;
  if (is_any(value,
             {"yes", "motorcar", "motor_vehicle", "vehicle", "permissive", "designated", "hov"}))
    return CarAccess::kOpen;
  if (is_any(value,
             {"private", "delivery", "destination", "customers", "permit", "residents", "unknown"}))
    return CarAccess::kRestricted;
  return is_any(value, {"no", "agricultural", "forestry", "emergency", "psv", "taxi", "share_taxi",
                        "minibus", "bus", "foot", "emergency_vehicle", "restricted", "military",
                        "official"})
             ? CarAccess::kClosed
             : CarAccess::kOpen;
}

/// The size of a large family car, in metres and tonnes.
constexpr double kCarHeight = 2;
constexpr double kCarWidth = 1.9;
constexpr double kCarLength = 4.8;
constexpr double kCarWeight = 2;

bool car_fits(const Tags& way, bool forward) {
  const auto metres = [&](TagWords keys) {
    return metres_in(first_value(way, keys, forward)).value_or(INFINITY);
  };
  return metres({"maxheight:physical", "maxheight"}) >= kCarHeight &&
         metres({"maxwidth:physical", "maxwidth", "width", "est_width"}) > kCarWidth &&
         metres({"maxlength"}) >= kCarLength &&
         tonnes_in(first_value(way, {"maxweightrating", "maxweight"}, forward))
                 .value_or(INFINITY) >= kCarWeight;
}

bool car_may_go(const Tags& way, bool forward) {
  const std::string oneway =
      first_value(way, {"oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"});
  return oneway_allows(oneway, forward).value_or(forward || !implies_oneway(way)) &&
         car_fits(way, forward);
}

bool is_closed_to_cars(const Tags& way) {
  return way["area"] == "yes" || way["highway"] == "steps" ||
         way["service"] == "emergency_access" || way["smoothness"] == "impassable" ||
         is_impassable(way) || is_being_built(way);
}

const ByTagValue kRoadSpeeds{
    {"motorway", 90},      {"motorway_link", 45}, {"trunk", 85},        {"trunk_link", 40},
    {"primary", 65},       {"primary_link", 30},  {"secondary", 55},    {"secondary_link", 25},
    {"tertiary", 40},      {"tertiary_link", 20}, {"unclassified", 25}, {"residential", 25},
    {"living_street", 10}, {"service", 15},       {"winter_road", 20},  {"ice_road", 15}};

/// A limit may name a country's rule, such as "DE:rural", in place of a number.
std::optional<double> speed_limit(const Tags& way, bool forward) {
  static const ByTagValue usual{{"urban", 50}, {"rural", 90}, {"trunk", 110}, {"motorway", 130}};
  static const ByTagValue national{{"none", 140},
                                   {"ar:urban", 40},
                                   {"ar:rural", 110},
                                   {"at:rural", 100},
                                   {"at:trunk", 100},
                                   {"be:motorway", 120},
                                   {"be-bru:rural", 70},
                                   {"be-bru:urban", 30},
                                   {"be-vlg:rural", 70},
                                   {"bg:motorway", 140},
                                   {"by:urban", 60},
                                   {"by:motorway", 110},
                                   {"ca-on:rural", 80},
                                   {"ch:rural", 80},
                                   {"ch:trunk", 100},
                                   {"ch:motorway", 120},
                                   {"de:living_street", 7},
                                   {"de:rural", 100},
                                   {"dk:rural", 80},
                                   {"es:trunk", 90},
                                   {"fr:rural", 80},
                                   {"gb:nsl_single", 97},
                                   {"gb:nsl_dual", 113},
                                   {"gb:motorway", 113},
                                   {"lv:living_street", 20},
                                   {"nl:rural", 80},
                                   {"nl:trunk", 100},
                                   {"no:rural", 80},
                                   {"no:motorway", 110},
                                   {"ph:urban", 40},
                                   {"ph:rural", 80},
                                   {"ph:motorway", 100},
                                   {"pl:rural", 100},
                                   {"pl:expressway", 120},
                                   {"pl:motorway", 140},
                                   {"ro:trunk", 100},
                                   {"ru:living_street", 20},
                                   {"ru:urban", 60},
                                   {"ru:motorway", 110},
                                   {"uk:nsl_single", 97},
                                   {"uk:nsl_dual", 113},
                                   {"uk:motorway", 113},
                                   {"za:urban", 60},
                                   {"za:rural", 100}};
  const std::string written = first_value(
      way, {"maxspeed:advisory", "maxspeed", "source:maxspeed", "maxspeed:type"}, forward);
  if (const std::optional<double> limit = kilometres_an_hour_in(written)) return limit;
  const std::string rule = lower_case(written);
  if (const std::optional<double> limit = number_for(national, rule)) return limit;
  // A German motorway has no limit to go by.
  if (rule == "de:motorway" || rule.find(':') == std::string::npos) return std::nullopt;
  return number_for(usual, std::string_view(rule).substr(rule.find(':') + 1));
}

double most_for_the_surface(const Tags& way) {
  static const ByTagValue surfaces{
      {"cement", 80},      {"compacted", 80},   {"fine_gravel", 80}, {"paving_stones", 60},
      {"metal", 60},       {"bricks", 60},      {"grass", 40},       {"wood", 40},
      {"sett", 40},        {"grass_paver", 40}, {"gravel", 40},      {"unpaved", 40},
      {"ground", 40},      {"dirt", 40},        {"pebblestone", 40}, {"tartan", 40},
      {"cobblestone", 30}, {"clay", 30},        {"snow", 30},        {"earth", 20},
      {"stone", 20},       {"rocky", 20},       {"sand", 20},        {"ice", 20},
      {"laterite", 15},    {"mud", 10}};
  static const ByTagValue tracks{
      {"grade1", 60}, {"grade2", 40}, {"grade3", 30}, {"grade4", 25}, {"grade5", 20}};
  static const ByTagValue smoothness{
      {"intermediate", 80}, {"bad", 40}, {"very_bad", 20}, {"horrible", 10}, {"very_horrible", 5}};
  return std::min({number_for(surfaces, way["surface"]).value_or(INFINITY),
                   number_for(tracks, way["tracktype"]).value_or(INFINITY),
                   number_for(smoothness, way["smoothness"]).value_or(INFINITY)});
}

/// The share of its speed at which a road is rated, for being narrow or awkward.
double car_rating(const Tags& way, bool forward) {
  constexpr double kAlley = 0.5;
  constexpr double kSingleLane = 0.5;
  constexpr double kAlternating = 0.4;
  constexpr double kSideRoad = 0.8;
  constexpr double kGivingWay = 0.7;
  constexpr double kUnmarked = 0.75;
  /// A two-way road that is narrower than so many metres has this rating.
  constexpr std::array<std::pair<double, double>, 4> kByWidth{
      {{3.001, 0.5}, {4, 0.6}, {5, 0.75}, {6, 0.8}}};
  double rating = 1;
  const auto at_most = [&](double share, bool applies) {
    if (applies) rating = std::min(rating, share);
  };
  at_most(kAlley, is_any(way["service"], {"alley", "parking", "parking_aisle", "driveway",
                                          "drive-through", "drive-thru"}));
  at_most(kAlternating, way["oneway"] == "alternating");
  at_most(kSideRoad, is_any(way["side_road"], {"yes", "rotary"}));
  at_most(kGivingWay, way["priority"] == (forward ? "backward" : "forward"));
  if (!car_may_go(way, !forward)) return rating;
  const double width = metres_in(way["width"]).value_or(INFINITY);
  for (const auto& [metres, share] : kByWidth) at_most(share, width < metres);
  at_most(kUnmarked, way["lane_markings"] == "no" && width >= kByWidth.back().first);
  at_most(kSingleLane, way["lanes"] == "1");
  return rating;
}

bool blocks_cars(const Tags& node) {
  const std::string barrier = node["barrier"];
  if (barrier == "height_restrictor")
    return metres_in(node["maxheight"]).value_or(INFINITY) < kCarHeight;
  const bool passable = is_any(barrier, {"no", "cattle_grid", "border_control", "toll_booth",
                                         "sally_port", "entrance", "arch", "gate", "lift_gate"}) ||
                        node["bollard"] == "rising" || is_any(node["kerb"], {"lowered", "flush"}) ||
                        (barrier == "kerb" && node["highway"] == "crossing") ||
                        is_virtual_fence(node);
  return !barrier.empty() && !passable;
}

double logistic(double x) { return 1 / (1 + std::exp(-x)); }

}  // namespace

std::optional<Passage> CarProfile::passage(const Tags& way, bool forward) const {
  constexpr double kShareOfTheLimit = 0.8;
  constexpr double kOffTheRoad = 10;
  constexpr double kShuttleTrain = 10;
  const std::string access_tag = first_value(way, kCarAccessKeys, forward);
  const CarAccess access = car_access(access_tag);
  const std::optional<double> road_speed = number_for(kRoadSpeeds, way["highway"]);
  const bool carried = is_any(way["route"], {"ferry", "shuttle_train"});
  // A track or a path is for cars only where a tag says so.
  const bool admitted = access == CarAccess::kOpen ||
                        (access == CarAccess::kUnstated && (road_speed || carried)) ||
                        (access == CarAccess::kRestricted && road_speed);
  if (!admitted || (way["highway"].empty() && !carried) || is_closed_to_cars(way) ||
      !car_may_go(way, forward))
    return std::nullopt;
  Passage passage{.speed = road_speed.value_or(kOffTheRoad),
                  .reluctance = 1 / car_rating(way, forward),
                  .restricted = access == CarAccess::kRestricted || way["hov"] == "designated",
                  .may_stop = !carried && (way["highway"] != "service" || access_tag != "private")};
  if (carried || way["bridge"] == "movable") {
    passage.speed = way["route"] == "shuttle_train" ? kShuttleTrain : kCrossingSpeed;
    passage.crossing_seconds = crossing_seconds(way);
  }
  if (const std::optional<double> limit = speed_limit(way, forward))
    passage.speed = kShareOfTheLimit * *limit;
  passage.speed = std::min(passage.speed, most_for_the_surface(way));
  return passage;
}

std::optional<double> CarProfile::delay(const Tags& node, bool forward) const {
  constexpr double kAtAGate = 60;
  static const ByTagValue signs{
      {"traffic_signals", kSecondsAtASignal}, {"stop", 2}, {"give_way", 1}};
  const CarAccess access = car_access(first_value(node, kCarAccessKeys));
  const bool unstated = access == CarAccess::kUnstated;
  if (access == CarAccess::kClosed || (unstated && blocks_cars(node))) return std::nullopt;
  return (unstated && is_any(node["barrier"], {"gate", "lift_gate"}) ? kAtAGate : 0) +
         (faces(node, forward) ? number_for(signs, node["highway"]).value_or(0) : 0);
}

/// The time rises with the angle along a logistic curve, sooner for a turn across the traffic.
double CarProfile::turn_seconds(const Turn& turn) const {
  constexpr double kSharpestTurn = 7.5;
  constexpr double kForAGapInTraffic = 2;
  constexpr double kBiasToTheKerb = 1.075;
  constexpr double kSteepness = 13;
  if (turn.back) return kSharpestTurn + kSecondsToTurnBack;
  if (!turn.at_junction) return 0;
  const bool across = (turn.degrees < 0) != keep_left_;
  const double bias = across ? 1 / kBiasToTheKerb : kBiasToTheKerb;
  const double sharpness = std::abs(turn.degrees) / 180;
  const double seconds = kSharpestTurn * logistic(kSteepness * (sharpness / bias - bias / 2));
  if (!across || turn.on_roundabout) return seconds;
  return seconds + kForAGapInTraffic * logistic(kSteepness * (sharpness - 0.25));
}

std::string CarProfile::restriction(const Tags& relation) const {
  return restriction_for(relation, {"motorcar", "motor_vehicle", "vehicle"});
}

}  // namespace rondo
