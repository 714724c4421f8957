#pragma once

#include <cstdint>

#include "core/repair/fleet.h"

namespace rondo::repair {

/// The repairs that see the fleet to its horizon, if each asset lasts its mean time from the
/// condition that it is in, and is repaired at the last moment.
std::int64_t repairs_to_reach_the_horizon(const Fleet& fleet);

}  // namespace rondo::repair
