#pragma once

#include <optional>

#include "core/repair/rules.h"
#include "core/run/stopping.h"

namespace rondo::repair {

/// Says why this fleet gets no integer programme. The reason is empty if it gets one.
std::string why_no_integer_plan(const Fleet& fleet);

/// Finds the repairs that keep the fleet going longest if, between its repairs, every asset lost
/// its mean wear and `margin` standard deviations more. At the deadline, it returns the best plan
/// so far.
RepairPlan integer_plan(const Fleet& fleet, const Deadline& deadline, double margin = 0);

/// Gives the plan whose margin has the highest merit, which the caller finds by simulation.
RepairPlan tuned_integer_plan(const Fleet& fleet, const Deadline& deadline,
                              const std::function<double(const RepairPlan&)>& merit);

}  // namespace rondo::repair
