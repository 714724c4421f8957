#pragma once

#include <string>

#include "core/rota/result.h"
#include "tools/export/request.h"

/// Each is one page that works offline, unless the request names a tile server.
namespace rondo {

std::string schedule_page(const service::CycleResult& result, const ExportRequest& request);
std::string schedule_page(const rota::RotaResult& result, const ExportRequest& request);

}  // namespace rondo
