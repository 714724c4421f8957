#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "core/repair/inspections.h"
#include "core/run/run_folder.h"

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

/// Estimates each asset's wear from a table of inspections. The result has the YAML of a repair
/// problem as `config`, and the errors on the latest dates, held out, as `held_out`.
Json fit(const std::filesystem::path& table, const FitOptions& options = {});

}  // namespace rondo::repair
