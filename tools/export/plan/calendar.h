#pragma once

#include <string>

#include "core/rota/result.h"
#include "tools/export/request.h"

namespace rondo::rota {

/// A plan's visits as single events. Importing it updates those of the plans before it.
std::string plan_calendar(const RotaResult& plan, const ExportRequest& request);

}  // namespace rondo::rota
