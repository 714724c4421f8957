#pragma once

#include "core/service/agents/territory.h"

namespace rondo::service {

/// The schedule of every agent in a division, without those that add nothing. Cycles that share a
/// site are repeated, and their waits adjusted, until they have one period. It is empty if the
/// moves that allow no wait rule that out.
JointSchedule joined(const ServiceProblem& district, Division division);

}  // namespace rondo::service
