#pragma once

#include <string>

#include "core/rota/result.h"
#include "tools/export/export_options.h"
#include "training/api/reports.h"

namespace rondo::rota {

/// The page for the phone of `options.crew`, with its shifts on `options.days` days from
/// `options.start`. It has no script, and loads nothing.
std::string crew_page(const RotaResult& result, const api::RunDescription& about,
                      const ExportOptions& options);

}  // namespace rondo::rota
