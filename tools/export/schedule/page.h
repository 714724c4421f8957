#pragma once

#include <string>

#include "core/rota/result.h"
#include "training/api/reports.h"

/// Each is one page that works offline.
namespace rondo {

std::string schedule_page(const service::CycleResult& result, const api::RunDescription& about);
std::string schedule_page(const rota::RotaResult& result, const api::RunDescription& about);

}  // namespace rondo
