#pragma once

#include <optional>
#include <string>

#include "core/repair/result.h"
#include "tools/export/request.h"

namespace rondo::repair {

std::string summary_of(const RepairResult& result);
std::optional<std::string> exported(const RepairResult& result, const ExportRequest& request);

/// One page that works offline.
std::string repair_page(const RepairResult& result, const api::RunDescription& about);

/// What the summary and the page call the reported policy.
std::string policy_name(const RepairResult& result);
/// A mean with its standard error.
std::string survival_text(double value, const PolicyFigures& figures);
/// A sentence, if the agent is just the rule that it starts from.
std::string untrained_remark(const RepairResult& result);

}  // namespace rondo::repair
