#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "core/io/json.h"

namespace rondo {

/// A gradient step on a batch of strategies. Each list has one value for each strategy.
struct StrategyStep {
  std::int64_t first_restart = 0;
  int step = 0;
  std::vector<double> strategy_values;
  std::vector<double> cycle_values;  ///< Those of the best cycles that were sampled.
};

/// Some gradient steps on a batch of lap strategies. Each list has one value for each strategy.
struct LapStep {
  int batch = 0;
  int step = 0;
  std::vector<double> estimates;
  std::vector<double> cycle_values;
};

/// A gradient step on strategies that took too long, and was given up for the search.
struct AbandonedStep {};

/// A gradient step on a rota's patterns of days.
struct PatternStep {
  int step = 0;
  std::optional<double> estimate;  ///< This is missing if the step was abandoned before it.
  bool abandoned = false;
};

/// A slice of search that brought a gain or ended an epoch.
struct SearchStep {
  int epochs_done = 0;
};

/// What one unit of work on a cycle or a rota did, and where the run stands after it.
struct StepMetrics {
  using Step = std::variant<StrategyStep, LapStep, AbandonedStep, PatternStep, SearchStep>;

  Step step;
  double best_value = 0;
  double best_work = 0;
  std::optional<int> unmet;  ///< In a rota, the required sites that are left out.
};

/// The line for the metrics log. It is null for a unit that has nothing to report.
Json metrics_line(const std::optional<StepMetrics>& metrics);

}  // namespace rondo
