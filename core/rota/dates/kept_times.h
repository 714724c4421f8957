#pragma once

#include "core/rota/rules/broken_rules.h"

namespace rondo::rota {

/// Gives every stop of a rota its time. As many as can keep the times that they had in the same
/// shift of the earlier one, and the first of a shift come first.
WrittenRota with_times_kept(const RotaProblem& problem, Rota rota, const WrittenRota& earlier);

}  // namespace rondo::rota
