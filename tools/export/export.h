#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/export/export_options.h"
#include "training/api/api.h"

/// The exports for callers of the JSON entry points, as thin wrappers of those in typed_export.h.
namespace rondo {

/// A run's best result as "json", "csv", "html", "ics", "geojson" or "xlsx", or its learned
/// "strategy".
std::string export_run(const std::filesystem::path& run, const std::string& format,
                       Options options = {}, const ExportOptions& wishes = {});

/// Throws an InputError if the result that a run has stored lacks some part.
void expect_whole_result(const std::filesystem::path& run, const Json& result);

/// The format that a file's name asks for; "json" if it asks for none.
std::string format_of(const std::filesystem::path& file);

/// The names of a rota's crews.
std::vector<std::string> crew_names(const Json& result);

}  // namespace rondo
