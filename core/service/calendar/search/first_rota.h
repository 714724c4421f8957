#pragma once

#include <vector>

#include "core/run/random.h"
#include "core/service/calendar/rota.h"
#include "core/service/calendar/search/ground.h"

namespace rondo {

/// A rota that keeps every rule, with each site on its `proposed` days where it has some and they
/// have room. What `start` has is kept as far as the rules allow.
Rota build_rota(const Ground& ground, const Rota& start, const std::vector<Days>& proposed,
                Random random);

}  // namespace rondo
