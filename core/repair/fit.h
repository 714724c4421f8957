#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/io/json_map.h"
#include "core/repair/condition_bands.h"
#include "core/repair/inspections.h"
#include "core/repair/wear_rates.h"

namespace rondo::repair {

struct FitOptions {
  InspectionFormat format;
  /// Such as "year", "month" or "14d". By default, it suits the time between inspections.
  std::string step;
  /// A rise of no more than this is taken for the inspectors' noise, and a larger one for a repair.
  double noise = 5;
  /// For the config. What is left out is guessed, and marked so.
  std::optional<int> horizon, crews;
  std::optional<double> budget;
  /// The encoding of a table that is not Unicode.
  std::string encoding;
  /// Whether the config is a programme's, whose wear and repairs depend on the condition.
  bool programme = false;
  std::optional<double> step_budget;
};

/// The errors of some forecasts on the latest inspections, which none of them has seen.
struct HeldOut {
  std::chrono::sys_days from;
  size_t inspections = 0;
  Errors fitted, pooled_rate, no_change;
  /// The median of a programme's wear, and its mean.
  Errors by_condition, mean_by_condition;
};

struct FitResult {
  int assets = 0;
  size_t inspections = 0;
  size_t repairs = 0;
  int zeros = 0;
  std::vector<std::string> left_out;
  std::string step;
  double rate = 0;
  double slowest_rate = 0;
  double fastest_rate = 0;
  double shape = 0;
  std::vector<std::string> warnings;
  std::optional<double> half_life;  ///< In steps. This is set if wear has changed over time.
  std::optional<HeldOut> held_out;
  std::string config;  ///< The YAML of a repair problem.
  std::vector<WearBand> wear_bands;
  std::vector<RepairBand> repair_bands;
  bool programme = false;
};

/// Estimates each asset's wear from a table of inspections.
FitResult fit(const std::filesystem::path& table, const FitOptions& options = {});

void map_json(JsonMap json, FitResult& result);

}  // namespace rondo::repair
