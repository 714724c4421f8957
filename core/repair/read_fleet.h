#pragma once

#include "core/io/config/config.h"
#include "core/repair/fleet.h"

namespace rondo::repair {

/// Reads a `repair` config, but for its `training` section.
Fleet read_fleet(Config& config);

/// Reads one question for `act`: {step, budget, conditions}.
FleetState read_fleet_state(const Setting& line, const Fleet& fleet);

}  // namespace rondo::repair
