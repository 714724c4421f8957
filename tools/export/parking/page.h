#pragma once

#include <string>

#include "core/parking/result.h"
#include "tools/export/request.h"

namespace rondo::parking {

/// The likely route on the map of a schedule's page, with its directions and the spots. A town that
/// is only a list of streets has no map.
std::string search_page(const ParkingResult& result, const ExportRequest& request);

/// Such as "240 m, 35 s". It is empty for a direction with nothing to drive.
std::string length_text(const Direction& direction);

}  // namespace rondo::parking
