#pragma once

#include <optional>
#include <string>

#include "core/programme/result.h"
#include "tools/export/request.h"

namespace rondo::programme {

std::string summary_of(const ProgrammeResult& result);
std::optional<std::string> exported(const ProgrammeResult& result, const ExportRequest& request);

/// The answer of `rondo budget`, for the terminal.
std::string budget_text(const BudgetResult& result, const std::string& config);

/// One page that works offline.
std::string programme_page(const ProgrammeResult& result, const api::RunDescription& about);

}  // namespace rondo::programme
