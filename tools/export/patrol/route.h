#pragma once

#include <string>

#include "core/patrol/result.h"
#include "tools/export/request.h"

/// One night's route, drawn from the strategy. It is another each time, unless the request has a
/// seed.
namespace rondo::patrol {

std::string route_csv(const PatrolResult& result, const ExportRequest& request);
std::string route_calendar(const PatrolResult& result, const ExportRequest& request);

}  // namespace rondo::patrol
