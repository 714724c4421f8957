#pragma once

#include <string>

#include "core/patrol/result.h"
#include "training/api/reports.h"

namespace rondo::patrol {

/// The strategy's moves and each target's chance of a catch on a map, as SVG with a caption.
std::string strategy_drawing(const PatrolResult& result, const api::RunDescription& about);

}  // namespace rondo::patrol
