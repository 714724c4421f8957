#pragma once

#include <cstdint>

#include "core/service/model/problem.h"

namespace rondo::service {

/// Between which sites a move may pass through others, without serving them.
enum class Through : std::uint8_t { kNowhere, kWhereNoMoveIsListed, kEverywhere };

/// Gives those moves the time of the quickest way.
void allow_passing(Through through, ServiceProblem& problem);

}  // namespace rondo::service
