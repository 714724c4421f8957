#pragma once

#include <cstdint>

#include "core/repair/fleet.h"

namespace rondo::repair {

/// Counts the repairs that the fleet needs to reach its horizon. Each asset is assumed to last its
/// mean time from its present condition, and to be repaired at the last moment.
std::int64_t repairs_to_reach_the_horizon(const Fleet& fleet);

}  // namespace rondo::repair
