#pragma once

#include <cstdint>

#include "core/service/problem.h"

namespace rondo {

/// Between which sites a move may pass through others, without serving them.
enum class Through : std::uint8_t { kNowhere, kWhereNoMoveIsListed, kEverywhere };

/// Gives those moves the time of the quickest way.
void allow_passing(Through through, ServiceProblem& problem);

}  // namespace rondo
