#pragma once

#include <optional>

#include "core/repair/rules.h"
#include "core/run/stopping.h"

namespace rondo::repair {

/// Why this fleet gets no integer programme; empty if it does.
std::string why_no_integer_plan(const Fleet& fleet);

/// The repairs that keep the fleet going longest if every asset always lost its mean drop. At the
/// deadline, the best that is known by then.
RepairPlan integer_plan(const Fleet& fleet, const Deadline& deadline);

}  // namespace rondo::repair
