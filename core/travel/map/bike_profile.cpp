#include <algorithm>
#include <cmath>

#include "core/travel/map/profile.h"
#include "core/travel/map/tag_values.h"

namespace rondo {
namespace {

const TagWords kBikeAccessKeys{"bicycle", "vehicle", "access"};

constexpr double kRidingSpeed = 15;
constexpr double kPushingSpeed = 4;

/// Returns nothing for a way that is not for riding.
std::optional<double> riding_speed(const Tags& way) {
  constexpr double kInACarPark = 10;
  static const ByTagValue slower{{"track", 12}, {"path", 13}};
  const std::string highway = way["highway"];
  if (way["bridge"] == "movable" || way["route"] == "ferry") return kCrossingSpeed;
  if (way["railway"] == "platform" || way["public_transport"] == "platform") return kPushingSpeed;
  if (way["amenity"] == "parking") return kInACarPark;
  if (const std::optional<double> speed = number_for(slower, highway)) return speed;
  const bool ridden =
      is_any(highway,
             {"cycleway", "primary", "primary_link", "secondary", "secondary_link", "tertiary",
              "tertiary_link", "residential", "unclassified", "living_street", "service"}) ||
      is_any(first_value(way, kBikeAccessKeys), {"yes", "permissive", "designated"});
  return ridden ? std::optional(kRidingSpeed) : std::nullopt;
}

bool bike_may_go(const Tags& way, bool forward) {
  return oneway_allows(first_value(way, {"oneway:bicycle", "oneway"}), forward)
      .value_or(forward || !implies_oneway(way));
}

/// A lane or a track opens any road to bikes, and an "opposite" one does so against its traffic.
bool has_cycle_lane(const Tags& way, bool forward) {
  const auto is_lane = [](const std::string& value) {
    return is_any(value, {"track", "lane", "share_busway", "sharrow", "shared", "shared_lane"});
  };
  const auto is_opposite = [](const std::string& value) {
    return is_any(value, {"opposite", "opposite_lane", "opposite_track"});
  };
  const std::string both = first_value(way, {"cycleway", "cycleway:both"});
  const std::string own = way[forward ? "cycleway:right" : "cycleway:left"];
  const std::string other = way[forward ? "cycleway:left" : "cycleway:right"];
  if (bike_may_go(way, true) && bike_may_go(way, false))
    return is_lane(both) || is_lane(own) || is_opposite(other);
  return is_opposite(both) || is_opposite(own) || is_opposite(other) ||
         (bike_may_go(way, forward) && (is_lane(both) || is_lane(own) || is_lane(other)));
}

/// Returns nothing where a bike cannot even be pushed.
std::optional<double> pushing_speed(const Tags& way, bool forward) {
  constexpr double kOnSteps = 2;
  if (way["foot"] == "no") return std::nullopt;
  if (way["highway"] == "steps") return kOnSteps;
  if (is_any(way["highway"], {"footway", "pedestrian"}) || way["man_made"] == "pier")
    return kPushingSpeed;
  const bool walked = first_value(way, {"foot"}, forward) == "yes" ||
                      (riding_speed(way) && way["route"] != "ferry");
  return walked && (forward || !implies_oneway(way)) ? std::optional(kPushingSpeed) : std::nullopt;
}

bool is_closed_to_bikes(const Tags& way, bool forward) {
  // Where the cycleway is mapped as a way of its own, that one is ridden.
  const bool beside_a_cycleway =
      std::ranges::any_of(TagWords{"cycleway", "cycleway:both", "cycleway:left", "cycleway:right"},
                          [&](std::string_view key) { return way[key] == "separate"; });
  return is_impassable(way) || is_being_built(way) || way["motorroad"] == "yes" ||
         shuts_out_people(first_value(way, kBikeAccessKeys)) ||
         shuts_out_people(first_value(way, kBikeAccessKeys, forward)) ||
         (beside_a_cycleway &&
          !is_any(way["bicycle"], {"yes", "permissive", "designated", "destination"}));
}

}  // namespace

std::optional<Passage> BikeProfile::passage(const Tags& way, bool forward) const {
  static const ByTagValue surfaces{
      {"wood", 10},          {"metal", 10},      {"cobblestone:flattened", 10},
      {"paving_stones", 10}, {"compacted", 10},  {"fine_gravel", 10},
      {"ground", 10},        {"sett", 9},        {"dirt", 8},
      {"cobblestone", 7},    {"unpaved", 6},     {"gravel", 6},
      {"pebblestone", 6},    {"grass_paver", 6}, {"earth", 6},
      {"grass", 6},          {"laterite", 5},    {"mud", 3},
      {"sand", 3},           {"woodchips", 3}};
  if (is_closed_to_bikes(way, forward)) return std::nullopt;
  double speed = bike_may_go(way, forward) ? riding_speed(way).value_or(0) : 0;
  if (has_cycle_lane(way, forward)) speed = kRidingSpeed;
  if (speed == 0) speed = pushing_speed(way, forward).value_or(0);
  if (way["bicycle"] == "dismount") speed = kPushingSpeed;
  if (speed == 0) return std::nullopt;
  const bool ferry = way["route"] == "ferry";
  return Passage{
      .speed = std::min(
          {speed, number_for(surfaces, way["surface"]).value_or(INFINITY),
           kilometres_an_hour_in(first_value(way, {"maxspeed"}, forward)).value_or(INFINITY)}),
      .crossing_seconds = ferry ? crossing_seconds(way) : std::nullopt,
      .may_stop = !ferry};
}

std::optional<double> BikeProfile::delay(const Tags& node, bool forward) const {
  const std::string access = first_value(node, kBikeAccessKeys);
  // A crossing's access tags are about those who cross, and not about the road.
  const bool crossing = node["highway"] == "crossing" && !access.empty();
  if (!crossing && stops_people(node, access)) return std::nullopt;
  return node["highway"] == "traffic_signals" && faces(node, forward) ? kSecondsAtASignal : 0;
}

double BikeProfile::turn_seconds(const Turn& turn) const {
  constexpr double kAtARightAngle = 6;
  constexpr double kBiasToTheKerb = 1.4;
  if (!turn.at_junction && !turn.back) return 0;
  const bool across = turn.back || (turn.degrees < 0) != keep_left_;
  const double right_angles = turn.degrees / 90;
  return kAtARightAngle * right_angles * right_angles *
             (across ? kBiasToTheKerb : 1 / kBiasToTheKerb) +
         (turn.back ? kSecondsToTurnBack : 0);
}

std::string BikeProfile::restriction(const Tags& relation) const {
  return restriction_for(relation, {"bicycle"});
}

}  // namespace rondo
