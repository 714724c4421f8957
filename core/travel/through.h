#pragma once

#include <cstdint>

#include "core/travel/travel_matrix.h"

namespace rondo {

/// Between which sites a move may pass through others, without serving them.
enum class Through : std::uint8_t { kNowhere, kWhereNoMoveIsListed, kEverywhere };

/// Gives those moves the time of the quickest way. `times` has a row for each of the sites.
/// Returns the lengths of the moves as they then are, if `roads` has those of the direct ones.
std::shared_ptr<const Roads> allow_passing(Through through, std::span<Time> times, int sites,
                                           std::shared_ptr<const Roads> roads = nullptr);

}  // namespace rondo
