#pragma once

#include <optional>
#include <string>

#include "core/contractors/result.h"
#include "tools/export/request.h"

namespace rondo::contractors {

std::string summary_of(const ContractorsResult& result);
/// The plan as a chart by period, with the payments.
std::string plan_page(const ContractorsResult& result, const api::RunDescription& about);
std::optional<std::string> exported(const ContractorsResult& result, const ExportRequest& request);

}  // namespace rondo::contractors
