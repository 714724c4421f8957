#include "core/collection/result.h"

namespace rondo::collection {
namespace {

constexpr std::array<std::string_view, 4> kVerdictNames{"yes", "no", "within the tolerance",
                                                        "unknown"};

}  // namespace

std::string_view name_of(Verdict verdict) { return kVerdictNames.at(static_cast<size_t>(verdict)); }

static void map_json(JsonMap json, Verdict& verdict) { json.choice(verdict, kVerdictNames); }

static void map_json(JsonMap json, StrategyState& state) {
  json.field("node", state.node);
  json.field("next", state.next);
}

static void map_json(JsonMap json, GameStrategies& strategies) {
  json.field_or_null("collector", strategies.collector);
  json.field_or_null("adversary", strategies.adversary);
}

void map_json(JsonMap json, CollectionResult& result) {
  json.derived<std::string>("problem", "collection");
  json.field("value", result.value);
  if (json.is_reading() && json.has("schedule")) result.as_service.emplace();
  // What `solve` found leads with its bounds, and what `train` found leads with its schedule.
  const bool solved = result.depth.has_value();
  if (result.as_service && !solved) map_cycle(json, *result.as_service);
  json.field("lower", result.lower);
  json.field("upper", result.upper);
  if (!result.as_service) json.field("bound", result.bound);
  if (result.bound) json.derived("gap", *result.bound - result.value);
  json.field("at_least", result.at_least);
  json.field("answer", result.answer);
  json.field("horizon", result.horizon);
  json.field("memory", result.memory);
  if (solved) json.field("stopped", result.stopped);
  json.field("depth", result.depth);
  json.field("states", result.states);
  json.field("strategy", result.strategy);
  json.field_unless_blank("path", result.path);
  json.field_unless_blank("collected", result.collected);
  if (json.is_reading() ? json.has("cycle") : !result.cycle.empty()) {
    json.field("prefix", result.prefix);
    json.field("cycle", result.cycle);
  }
  json.field_unless_blank("arrivals", result.arrivals);
  json.field("period", result.period);
  if (result.as_service && solved) map_cycle(json, *result.as_service);
  if (!solved) json.field("stopped", result.stopped);
}

void map_json(JsonMap json, NextMove& next) {
  json.field("side", next.side);
  json.field_or_null("move", next.move);
}

}  // namespace rondo::collection
