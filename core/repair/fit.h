#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/io/json_map.h"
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
};

/// The errors of three forecasts on the latest inspections, which none of them has seen.
struct HeldOut {
  std::chrono::sys_days from;
  size_t inspections = 0;
  Errors fitted, pooled_rate, no_change;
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
};

/// Estimates each asset's wear from a table of inspections.
FitResult fit(const std::filesystem::path& table, const FitOptions& options = {});

void map_json(JsonMap json, FitResult& result);

}  // namespace rondo::repair
