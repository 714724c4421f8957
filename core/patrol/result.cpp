#include "core/patrol/result.h"

namespace rondo::patrol {

Clock PatrolResult::clock() const { return service::ScheduleResult{.unit = unit}.clock(); }

int PatrolResult::states() const {
  int count = 0;
  for (const auto& [site, own] : memory) count += own;
  return count;
}

static void map_json(JsonMap json, WeakestPoint& weakest) {
  json.field("target", weakest.target);
  json.field("caught", weakest.caught);
  json.field("take", weakest.take);
  json.field("from", weakest.from);
  json.field("from_memory", weakest.from_memory);
  json.field("to", weakest.to);
  json.field("to_memory", weakest.to_memory);
}

void map_json(JsonMap json, TargetSummary& target) {
  json.field("site", target.site);
  json.field("worth", target.worth);
  json.field("attack_time", target.attack_time);
  json.field("detection", target.detection);
  json.field("caught", target.caught);
  json.derived("protection", target.protection());
  json.derived("take", target.take());
}

void map_json(JsonMap json, Passage& passage) {
  json.field("from", passage.from);
  json.field("to", passage.to);
  json.field("time", passage.time);
  json.field("share", passage.share);
  if (passage.time < 1) throw JsonMismatch("a move that takes no time");
}

static void map_json(JsonMap json, Baselines& baselines) {
  json.at("fixed_round").field("value", baselines.fixed_round);
  json.at("fixed_round").field("sites", baselines.round);
  json.at("random_walk").field("value", baselines.random_walk);
}

void map_json(JsonMap json, PatrolResult& result) {
  json.derived<std::string>("problem", "patrol");
  json.field("value", result.value);
  json.field("bound", result.bound);
  if (result.bound) json.derived("gap", *result.bound - result.value);
  json.field("greatest_worth", result.greatest_worth);
  json.field_unless_blank("unit", result.unit);
  json.field("weakest", result.weakest);
  json.field("baselines", result.baselines);
  json.field("targets", result.targets);
  json.field("memory", result.memory);
  json.field("passages", result.passages);
  map_json(json, result.strategy);
  json.field("stopped", result.stopped);
  if (result.memory.empty() || result.targets.empty() || result.strategy.moves.empty())
    throw JsonMismatch("an empty patrol");
  if (!result.unit.empty() && result.clock().unit_seconds < 1)
    throw JsonMismatch("no unit is called " + result.unit);
}

}  // namespace rondo::patrol
