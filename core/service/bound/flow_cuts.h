#pragma once

#include "core/run/random.h"
#include "core/service/bound/flow_programme.h"

namespace rondo::service {

struct Separation {
  /// What the flow is worth under every cut that was looked at. It estimates the best bound that
  /// the programme can give, and proves nothing.
  double flow_value = 0;
  double nanoseconds = 0;  ///< This is a nominal cost.
};

/// Looks for sets that the programme's flow enters too seldom for what their sites earn, and adds
/// their cuts.
Separation add_violated_cuts(const FlowNetwork& network, const FlowBoundParams& params,
                             const Random& random, FlowProgramme& programme);

}  // namespace rondo::service
