#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/result.h"
#include "tools/export/export_options.h"
#include "tools/export/format.h"
#include "training/api/reports.h"
#include "training/api/settings.h"

namespace rondo::api {

/// A run's best result, or its learned strategy, as the text of a file, or a workbook's bytes.
std::string export_run(const std::filesystem::path& run, Format format,
                       const ExportOptions& options = {}, const RunContext& context = {});

/// Likewise for a result that is in memory. A page, a map or a calendar needs `about`, which
/// `describe` gives for a problem that was built in memory.
std::string export_result(const Result& result, Format format, const RunDescription& about = {},
                          const ExportOptions& options = {}, Progress progress = {});

/// A result for people, as the command line prints it.
std::string summary_text(const Result& result);

/// Throws an InputError unless the result is a rota.
std::vector<std::string> crew_names(const Result& result);

}  // namespace rondo::api
