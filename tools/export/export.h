#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "training/api/api.h"

namespace rondo {

struct ExportOptions {
  /// For a repair run's CSV: "groups" or "survival" alone, in place of both.
  std::string table;
  /// The first date, such as "2026-03-02"; for a single agent, with a time of day if wanted. By
  /// default it is the config's, and for a calendar without that, next Monday.
  std::string start;
  /// Such as "Europe/Prague". By default, the config's.
  std::string time_zone;
  /// For a calendar: only this crew's visits.
  std::string crew;
};

/// A run's best result as "json", "csv", "html", "ics" or "geojson", or its learned "strategy".
std::string export_run(const std::filesystem::path& run, const std::string& format,
                       Options options = {}, const ExportOptions& wishes = {});

/// Throws an InputError if the result that a run has stored lacks some part.
void expect_whole_result(const std::filesystem::path& run, const Json& result);

/// The format that a file's name asks for; "json" if it asks for none.
std::string format_of(const std::filesystem::path& file);

/// The names of a rota's crews.
std::vector<std::string> crew_names(const Json& result);

}  // namespace rondo
