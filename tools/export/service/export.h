#pragma once

#include <optional>
#include <string>

#include "core/service/result.h"
#include "tools/export/request.h"

namespace rondo::service {

std::string summary_of(const CycleResult& result);
std::optional<std::string> exported(const CycleResult& result, const ExportRequest& request);

std::string summary_of(const StrategyResult& result);
std::optional<std::string> exported(const StrategyResult& result, const ExportRequest& request);

}  // namespace rondo::service
