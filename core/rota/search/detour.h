#pragma once

#include "core/rota/search/inserter.h"

namespace rondo::rota {

/// Puts `seed` into a shift whatever that does to its hours, and then mends the shift with visits
/// that are short cuts. Neither the seed nor those could be added alone. Every site still keeps its
/// contract afterwards, but a shift may be left late.
void try_detour(WorkingRota& working, Inserter& inserter, Random& random, int seed);

}  // namespace rondo::rota
