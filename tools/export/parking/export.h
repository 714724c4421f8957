#pragma once

#include <optional>
#include <string>

#include "core/parking/result.h"
#include "tools/export/request.h"

namespace rondo::parking {

std::string summary_of(const ParkingResult& result);
std::optional<std::string> exported(const ParkingResult& result, const ExportRequest& request);

}  // namespace rondo::parking
