#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/json_map.h"
#include "core/run/result_base.h"

namespace rondo::programme {

/// The means of one step's work, and of the weighted conditions at its end.
struct StepForecast {
  double spent = 0;
  double repairs = 0;
  double good_share = 0;
  double failed_share = 0;
  double mean_condition = 0;
};

/// How a policy fared in simulations. The shares are means over the steps, and the rest are sums.
struct Forecast {
  double standard_error = 0;
  double good_share = 0;
  double failed_share = 0;
  double spent = 0;
  double repairs = 0;
  std::vector<StepForecast> steps;
};

struct BaselineForecast {
  double value = 0;
  Forecast forecast;
  double lead = 0;  ///< How much higher the programme's value is.
  double lead_error = 0;
  std::optional<int> threshold;  ///< Only `worst_first` has this.
};

/// A repair in the programme. Those of the first step are firm, and later ones are the likeliest.
struct Work {
  int step = 0;
  std::string id;
  std::string name;
  bool replacement = false;
  double cost = 0;
  double condition = 0;        ///< Its mean before the repair.
  double condition_after = 0;  ///< Its mean after the repair.
  double chance = 0;           ///< The chance that the asset is repaired in this very step.
  Named<std::string> notes;
};

struct ProgrammeResult : ResultBase {
  double bound = 0;  ///< No policy has a higher value.
  Forecast forecast;
  int simulations = 0;
  int assets = 0;
  int good = 0;
  int fails_below = 0;
  std::optional<int> first_year;
  std::vector<double> budgets;
  bool carry_over = false;
  StepForecast now;
  Named<BaselineForecast> baselines;
  std::vector<Work> works;
  /// These three make the policy.
  std::vector<double> money_prices, crew_prices;
  double thrift = 0;
};

struct BudgetTrial {
  double budget = 0;
  double good_share = 0;
  double last_good_share = 0;  ///< At the end of the last step.
};

/// The answer to "what budget do I need?".
struct BudgetResult {
  double target = 0;
  std::string key;  ///< The config's key that the budgets are for.
  BudgetTrial needed;
  std::vector<BudgetTrial> tried;  ///< The smallest budget comes first.
  StopReason stopped = StopReason::kFinished;
};

void map_json(JsonMap json, ProgrammeResult& result);
void map_json(JsonMap json, BudgetResult& result);

}  // namespace rondo::programme
