#pragma once

#include "core/service/bound/flow_programme.h"

namespace rondo::service {

/// Moves the programme's rates, weights and prices towards its saddle point, by one run of the
/// primal-dual hybrid gradient method with Halpern's anchor and reflection (Lu and Yang, 2024). It
/// also counts the rounds for which moves and cuts have been idle. Returns its nominal nanoseconds.
double take_primal_dual_steps(const FlowNetwork& network, const FlowBoundParams& params,
                              FlowProgramme& programme);

}  // namespace rondo::service
