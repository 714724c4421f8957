#include "core/programme/result.h"

namespace rondo::programme {

static void map_json(JsonMap json, StepForecast& step) {
  json.field("spent", step.spent);
  json.field("repairs", step.repairs);
  json.field("good_share", step.good_share);
  json.field("failed_share", step.failed_share);
  json.field("mean_condition", step.mean_condition);
}

static void map_json(JsonMap json, Forecast& forecast) {
  json.field("standard_error", forecast.standard_error);
  json.field("good_share", forecast.good_share);
  json.field("failed_share", forecast.failed_share);
  json.field("spent", forecast.spent);
  json.field("repairs", forecast.repairs);
  json.field("steps", forecast.steps);
}

static void map_json(JsonMap json, BaselineForecast& baseline) {
  json.field("value", baseline.value);
  json.field("lead", baseline.lead);
  json.field("lead_error", baseline.lead_error);
  json.field("threshold", baseline.threshold);
  map_json(json, baseline.forecast);
}

static void map_json(JsonMap json, Work& work) {
  json.field("step", work.step);
  json.field("id", work.id);
  json.field_unless_blank("name", work.name);
  json.field_unless_blank("replacement", work.replacement);
  json.field("cost", work.cost);
  json.field("condition", work.condition);
  json.field("condition_after", work.condition_after);
  json.field("chance", work.chance);
  json.field_unless_blank("notes", work.notes);
}

void map_json(JsonMap json, ProgrammeResult& result) {
  json.derived<std::string>("problem", "repair");
  json.derived<std::string>("objective", "good_time");
  json.field("value", result.value);
  json.field("bound", result.bound);
  map_json(json, result.forecast);
  json.field("simulations", result.simulations);
  json.field("assets", result.assets);
  json.field("good", result.good);
  json.field("fails_below", result.fails_below);
  json.field("first_year", result.first_year);
  json.field("budgets", result.budgets);
  json.field("carry_over", result.carry_over);
  json.field("now", result.now);
  json.field("baselines", result.baselines);
  json.field("works", result.works);
  json.field("money_prices", result.money_prices);
  json.field("crew_prices", result.crew_prices);
  json.field("thrift", result.thrift);
  json.field("stopped", result.stopped);
}

static void map_json(JsonMap json, BudgetTrial& trial) {
  json.field("budget", trial.budget);
  json.field("good_share", trial.good_share);
  json.field("last_good_share", trial.last_good_share);
}

void map_json(JsonMap json, BudgetResult& result) {
  json.field("target", result.target);
  json.field("key", result.key);
  map_json(json, result.needed);
  json.field("tried", result.tried);
  json.field("stopped", result.stopped);
}

}  // namespace rondo::programme
