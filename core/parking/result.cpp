#include "core/parking/result.h"

namespace rondo::parking {

static void map_json(JsonMap json, MapPoint& point) {
  map_json(json.at(size_t{0}), point.lon);
  map_json(json.at(size_t{1}), point.lat);
}

void map_json(JsonMap json, Action& action) {
  json.field("take", action.take);
  if (!action.take && json.is_reading()) action.drive.emplace();
  if (action.drive) json.field("drive", *action.drive);
}

static void map_json(JsonMap json, RouteSummary& route) {
  json.field("streets", route.streets);
  json.field_or_null("take", route.take);
  json.field_unless_blank("line", route.line);
}

static void map_json(JsonMap json, SpotSummary& spot) {
  json.field("spot", spot.spot);
  json.field("street", spot.street);
  json.field("free", spot.free);
  json.field("walk", spot.walk);
  json.field("position", spot.position);
  json.field_unless_blank("notes", spot.notes);
}

static void map_json(JsonMap json, Simulation::Mean& mean) {
  json.field("seconds", mean.seconds);
  json.field("standard_error", mean.standard_error);
}

void map_json(JsonMap json, Simulation& simulation) {
  json.field("runs", simulation.runs);
  json.field("policy", simulation.policy);
  json.field("nearest_free", simulation.nearest_free);
  json.field("saved", simulation.saved);
}

static void map_json(JsonMap json, PolicySource& source) {
  json.choice(source, std::array<std::string_view, 2>{"table", "rule"});
}

void map_json(JsonMap json, ParkingResult& result) {
  json.derived<std::string>("problem", "parking");
  json.field("value", result.value);
  json.field("lower", result.lower);
  json.derived("upper", result.value);
  json.field("action", result.action);
  json.derived("approximate", result.approximate());
  json.field("approximated_by", result.approximated_by);
  json.field("method", result.method);
  json.field("spots_tracked", result.spots_tracked);
  json.field("stopped", result.stopped);
  json.field("route", result.route);
  json.field("spots", result.spots);
  json.field("destination", result.destination);
  json.field("policy", result.policy);
  json.field("miss_penalty", result.miss_penalty);
  json.field("simulation", result.simulation);
}

}  // namespace rondo::parking
