#pragma once

#include "core/service/bound/flow_programme.h"

namespace rondo::service {

struct MovePricing {
  /// No move that is left out of the programme earns more than this above its toll, for each unit
  /// of its time.
  double best_rate_left_out = 0;
  double nanoseconds = 0;  ///< This is a nominal cost.
};

/// Prices every move of the problem at the programme's weights, and adds the best to its columns.
MovePricing add_gainful_moves(const FlowNetwork& network, const FlowBoundParams& params,
                              FlowProgramme& programme);

}  // namespace rondo::service
