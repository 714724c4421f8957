#pragma once

#include <cstdint>
#include <vector>

#include "core/run/learned.h"
#include "core/service/cycle/strategy.h"

/// The labelled axes of strategies' logits.
namespace rondo::service {

/// The last `count` of the restarts that have begun.
Axis restart_axis(int begun, std::int64_t count);
Axis move_axis(const ServiceProblem& problem, const Strategy& shape);
/// The `sites`, each with its position in the `order` of a lap.
Axis site_axis(const ServiceProblem& problem, const std::vector<int>& sites,
               const std::vector<int>& order);
/// The patterns of so many laps, each with the laps on which it visits.
Axis pattern_axis(int laps);

}  // namespace rondo::service
