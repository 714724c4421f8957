#pragma once

#include "core/service/bound/flow_programme.h"

namespace rondo::service {

/// A value that no schedule can beat, made from the programme's dual point, however far that is
/// from the best. `best_rate_left_out` is from `add_gainful_moves` at this same point.
double proven_value(const FlowNetwork& network, const FlowBoundParams& params,
                    const FlowProgramme& programme, double best_rate_left_out);

}  // namespace rondo::service
