#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/io/json_map.h"
#include "core/run/result_base.h"

namespace rondo::repair {

/// How a policy fared in simulations, besides the mean of the steps that it survived.
struct PolicyFigures {
  double standard_error = 0;
  double spread = 0;
  double repairs = 0;
  double spent = 0;
  std::vector<double> survival_curve;  ///< The chance of completing 0, 1, 2, ... steps.
};

struct TrainingSummary {
  std::int64_t updates = 0;
  std::int64_t best_update = 0;
  std::int64_t simulated_steps = 0;
  /// Whether the agent is still the rule that it starts from. The first release did not say.
  std::optional<bool> untrained;
  bool from_nothing = false;  ///< Whether it has no rule to start from.
};

struct BaselineResult {
  double value = 0;
  PolicyFigures figures;
  double lead = 0;  ///< How many steps longer the reported policy survives.
  double lead_error = 0;
  std::optional<TrainingSummary> training;  ///< Only the plain PPO has this.
  std::optional<int> threshold;             ///< Only `worst_first` has this.
};

struct GroupSummary {
  int crew = 0;
  double budget = 0;
  std::vector<std::string> assets;
};

struct AssetSummary {
  std::string id;
  double mean_life = 0;
  double life_variance = 0;
  Named<std::string> notes;
};

/// How unlike each other the assets within a group are.
struct Diversity {
  double groups = 0;
  double random_groups = 0;
};

struct RepairResult : ResultBase {
  PolicyFigures figures;
  std::int64_t simulations = 0;
  int horizon = 0;
  double budget = 0;
  Named<BaselineResult> baselines;
  std::vector<std::string> beaten_by;
  std::optional<int> steps_simulated;  ///< This is set if the simulations were cut short.
  std::vector<GroupSummary> groups;
  std::vector<AssetSummary> assets;
  std::optional<double> simulated_value;  ///< This is set if `value` is the exact optimum.
  std::optional<Diversity> diversity;
  std::optional<TrainingSummary> training;
  std::optional<double> bound;  ///< No policy survives longer than this on average.
};

/// What a policy does in one step.
struct RepairDecision {
  std::vector<std::string> repair;
  std::optional<std::vector<int>> crews;  ///< An agent also says which crew makes each repair.
  /// Where each group has its own budget, this is what each has left after the step.
  std::vector<double> group_budgets;
};

void map_json(JsonMap json, RepairResult& result);
void map_json(JsonMap json, RepairDecision& decision);

}  // namespace rondo::repair
