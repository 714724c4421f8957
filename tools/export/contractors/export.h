#pragma once

#include <optional>
#include <string>

#include "core/contractors/result.h"
#include "tools/export/request.h"

namespace rondo::contractors {

std::string summary_of(const ContractorsResult& result);
std::optional<std::string> exported(const ContractorsResult& result, const ExportRequest& request);

}  // namespace rondo::contractors
