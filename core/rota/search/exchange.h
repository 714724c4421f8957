#pragma once

#include "core/rota/search/inserter.h"

namespace rondo::rota {

/// Makes one of the seed's tours trade its tail, or all its visits, with another tour on any day.
/// The sites that cannot go along are placed afresh. A run of visits thus changes its day or its
/// crew in one piece, which it could not do a site at a time.
void try_exchange(WorkingRota& working, Inserter& inserter, Random& random, int seed);

}  // namespace rondo::rota
