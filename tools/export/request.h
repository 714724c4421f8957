#pragma once

#include <functional>

#include "core/run/progress.h"
#include "tools/export/export_options.h"
#include "tools/export/format.h"
#include "training/api/reports.h"

namespace rondo {

/// Each kind's folder has two functions for its result. `summary_of` gives it for the terminal.
/// `exported` answers this request, or returns nothing for a format that the kind does not have.
struct ExportRequest {
  api::Format format;
  const ExportOptions& options;
  /// This reads a run's whole problem, so only the formats that need it call it.
  std::function<api::RunDescription()> describe;
  Progress& progress;
};

}  // namespace rondo
