#include "core/parking/result.h"

namespace rondo::parking {
namespace {

constexpr std::array<std::string_view, 14> kManoeuvreNames{
    "start", "onward",      "straight", "slight left", "left", "sharp left", "slight right",
    "right", "sharp right", "u-turn",   "roundabout",  "exit", "park",       "circle"};

}  // namespace

std::string_view name_of(Manoeuvre turn) { return kManoeuvreNames.at(static_cast<size_t>(turn)); }

static void map_json(JsonMap json, Manoeuvre& turn) { json.choice(turn, kManoeuvreNames); }

static void map_instruction(JsonMap json, Instruction& instruction) {
  json.field("turn", instruction.turn);
  json.field_or_null("name", instruction.name);
  json.field("say", instruction.say);
}

static void map_json(JsonMap json, Direction& direction) {
  map_instruction(json, direction);
  json.field("step", direction.step);
  json.field("seconds", direction.seconds);
  json.field("metres", direction.metres);
  json.field_unless_blank("spots", direction.spots);
  json.field("point", direction.point);
}

static void map_json(JsonMap json, MapPoint& point) {
  map_json(json.at(size_t{0}), point.lon);
  map_json(json.at(size_t{1}), point.lat);
}

void map_json(JsonMap json, Action& action) {
  json.field("take", action.take);
  if (!action.take && json.is_reading()) action.drive.emplace();
  if (action.drive) json.field("drive", *action.drive);
  if (json.is_reading() && json.has("say")) action.instruction.emplace();
  if (action.instruction) map_instruction(json, *action.instruction);
}

static void map_json(JsonMap json, RouteSummary& route) {
  json.field("streets", route.streets);
  json.field_or_null("take", route.take);
  json.field_unless_blank("line", route.line);
  json.field_unless_blank("directions", route.directions);
}

static void map_json(JsonMap json, SpotSummary& spot) {
  json.field("spot", spot.spot);
  json.field("street", spot.street);
  json.field("name", spot.name);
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
