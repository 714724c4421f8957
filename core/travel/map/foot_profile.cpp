#include <algorithm>

#include "core/travel/map/profile.h"
#include "core/travel/map/tag_values.h"

namespace rondo {
namespace {

const TagWords kFootAccessKeys{"foot", "access"};

/// Whether the way is walked even if no access tag says so.
bool is_for_walking(const Tags& way) {
  // Where the pavement is mapped as a way of its own, that one is walked.
  if (std::ranges::any_of(TagWords{"sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right"},
                          [&](std::string_view key) { return way[key] == "separate"; }))
    return false;
  return is_any(way["highway"],
                {"primary", "primary_link", "secondary", "secondary_link", "tertiary",
                 "tertiary_link", "unclassified", "residential", "living_street", "service",
                 "track", "path", "steps", "pedestrian", "platform", "footway", "pier"}) ||
         way["railway"] == "platform" || way["amenity"] == "parking" || way["man_made"] == "pier" ||
         way["route"] == "ferry";
}

}  // namespace

bool shuts_out_people(const std::string& access) {
  return is_only(access, {"no", "private", "agricultural", "forestry", "delivery", "use_sidepath"});
}

bool stops_people(const Tags& node, const std::string& access) {
  if (!access.empty()) return shuts_out_people(access);
  return is_any(node["barrier"], {"yes", "wall", "fence"}) && !is_virtual_fence(node);
}

std::optional<Passage> FootProfile::passage(const Tags& way, bool forward) const {
  constexpr double kWalkingSpeed = 5;
  static const ByTagValue share_on_surface{
      {"fine_gravel", 0.75}, {"gravel", 0.75}, {"pebblestone", 0.75}, {"mud", 0.5}, {"sand", 0.5}};
  const std::string access = first_value(way, kFootAccessKeys, forward);
  const bool against_an_escalator =
      way["conveying"] == (forward ? "backward" : "forward") && way["oneway"] != "no";
  if ((access.empty() ? !is_for_walking(way) : shuts_out_people(access)) || is_impassable(way) ||
      way["motorroad"] == "yes" || against_an_escalator ||
      !oneway_allows(way["oneway:foot"], forward).value_or(true))
    return std::nullopt;
  const bool ferry = way["route"] == "ferry";
  return Passage{.speed = kWalkingSpeed * number_for(share_on_surface, way["surface"]).value_or(1),
                 .crossing_seconds = ferry ? crossing_seconds(way) : std::nullopt,
                 .may_stop = !ferry};
}

std::optional<double> FootProfile::delay(const Tags& node, bool /*forward*/) const {
  if (stops_people(node, first_value(node, kFootAccessKeys))) return std::nullopt;
  return node["highway"] == "traffic_signals" ? kSecondsAtASignal : 0;
}

double FootProfile::turn_seconds(const Turn& turn) const {
  constexpr double kToTurnRound = 2;
  return turn.back ? kToTurnRound : 0;
}

}  // namespace rondo
