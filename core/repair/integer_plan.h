#pragma once

#include <optional>

#include "core/repair/rules.h"
#include "core/run/stopping.h"

namespace rondo::repair {

/// Says why this fleet gets no integer programme. The reason is empty if it gets one.
std::string why_no_integer_plan(const Fleet& fleet);

/// Finds the repairs that keep the fleet going longest if every asset always lost its mean drop. At
/// the deadline, it returns the best plan so far.
RepairPlan integer_plan(const Fleet& fleet, const Deadline& deadline);

}  // namespace rondo::repair
