#include "core/repair/result.h"

namespace rondo::repair {

/// The curve is long, so each result writes it after its short fields.
static void map_without_curve(JsonMap json, PolicyFigures& figures) {
  json.field("standard_error", figures.standard_error);
  json.field("spread", figures.spread);
  json.field("repairs", figures.repairs);
  json.field("spent", figures.spent);
}

static void map_json(JsonMap json, TrainingSummary& training) {
  json.field("updates", training.updates);
  json.field("best_update", training.best_update);
  json.field("simulated_steps", training.simulated_steps);
  json.field("untrained", training.untrained);
  json.field_unless_blank("from_nothing", training.from_nothing);
}

static void map_json(JsonMap json, BaselineResult& baseline) {
  json.field("value", baseline.value);
  map_without_curve(json, baseline.figures);
  json.field("lead", baseline.lead);
  json.field("lead_error", baseline.lead_error);
  json.field("survival_curve", baseline.figures.survival_curve);
  json.field("training", baseline.training);
  json.field("threshold", baseline.threshold);
}

static void map_json(JsonMap json, GroupSummary& group) {
  json.field("crew", group.crew);
  json.field("budget", group.budget);
  json.field("assets", group.assets);
}

static void map_json(JsonMap json, AssetSummary& asset) {
  json.field("id", asset.id);
  json.field("mean_life", asset.mean_life);
  json.field("life_variance", asset.life_variance);
  json.field_unless_blank("notes", asset.notes);
}

static void map_json(JsonMap json, Diversity& diversity) {
  json.field("groups", diversity.groups);
  json.field("random_groups", diversity.random_groups);
}

void map_json(JsonMap json, RepairResult& result) {
  json.derived<std::string>("problem", "repair");
  json.field("value", result.value);
  json.field("bound", result.bound);
  map_without_curve(json, result.figures);
  json.field("simulations", result.simulations);
  json.field("horizon", result.horizon);
  json.field("budget", result.budget);
  json.field("baselines", result.baselines);
  json.field("beaten_by", result.beaten_by);
  json.field("survival_curve", result.figures.survival_curve);
  json.field("steps_simulated", result.steps_simulated);
  json.field("groups", result.groups);
  json.field("assets", result.assets);
  json.field("simulated_value", result.simulated_value);
  json.field("diversity", result.diversity);
  json.field("training", result.training);
  json.field("stopped", result.stopped);
}

void map_json(JsonMap json, RepairDecision& decision) {
  json.field("repair", decision.repair);
  json.field("crews", decision.crews);
  json.field_unless_blank("group_budgets", decision.group_budgets);
}

}  // namespace rondo::repair
