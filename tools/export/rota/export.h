#pragma once

#include <optional>
#include <string>

#include "core/rota/result.h"
#include "tools/export/request.h"

namespace rondo::rota {

std::string summary_of(const RotaResult& result);
std::optional<std::string> exported(const RotaResult& result, const ExportRequest& request);

}  // namespace rondo::rota
