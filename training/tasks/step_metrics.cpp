#include "training/tasks/step_metrics.h"

#include <nlohmann/json.hpp>

namespace rondo {
namespace {

Json step_fields(const StrategyStep& step) {
  return {{"stage", "gradient"},
          {"first_restart", step.first_restart},
          {"step", step.step},
          {"strategy_values", step.strategy_values},
          {"cycle_values", step.cycle_values}};
}

Json step_fields(const LapStep& step) {
  return {{"stage", "laps"},
          {"batch", step.batch},
          {"step", step.step},
          {"estimates", step.estimates},
          {"cycle_values", step.cycle_values}};
}

Json step_fields(const AbandonedStep& /*step*/) {
  return {{"stage", "gradient"}, {"abandoned", true}};
}

Json step_fields(const PatternStep& step) {
  Json fields = {{"stage", "gradient"}, {"step", step.step}};
  if (step.estimate) fields["estimate"] = *step.estimate;
  if (step.abandoned) fields["abandoned"] = true;
  return fields;
}

// The log calls an epoch a leg.
Json step_fields(const SearchStep& step) {
  return {{"stage", "search"}, {"legs_done", step.epochs_done}};
}

}  // namespace

Json metrics_line(const std::optional<StepMetrics>& metrics) {
  if (!metrics) return nullptr;
  Json line = std::visit([](const auto& step) { return step_fields(step); }, metrics->step);
  line["best_value"] = metrics->best_value;
  line["best_work"] = metrics->best_work;
  if (const std::optional<int> unmet = metrics->unmet) line["unmet"] = *unmet;
  return line;
}

}  // namespace rondo
