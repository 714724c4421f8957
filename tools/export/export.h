#pragma once

#include <filesystem>
#include <string>

#include "training/api/api.h"

namespace rondo {

struct ExportOptions {
  /// For a repair run's CSV: "groups" or "survival" alone, in place of both.
  std::string table;
  /// The first date, such as "2026-03-02". By default, the config's.
  std::string start;
};

/// A run's best schedule as "json" or "csv", or its learned "strategy".
std::string export_run(const std::filesystem::path& run, const std::string& format,
                       Options options = {}, const ExportOptions& wishes = {});

/// A result's schedule, with a row for each visit. `evaluate` reads it back.
std::string schedule_csv(const Json& result);

}  // namespace rondo
