#pragma once

#include "core/rota/rules/broken_rules.h"

namespace rondo::rota {

/// Gives the time that each stop of a tour had in this slot of the earlier rota, if it was there. A
/// site's several stops are taken in order.
std::vector<std::optional<Time>> earlier_times(const Tour& tour, const WrittenRota& earlier,
                                               int slot);

/// Gives every stop of a rota its time. As many as can keep the times that they had in the same
/// shift of the earlier one, and the first of a shift come first.
WrittenRota with_times_kept(const RotaProblem& problem, Rota rota, const WrittenRota& earlier);

}  // namespace rondo::rota
