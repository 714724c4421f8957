#pragma once

#include "core/rota/search/inserter.h"

namespace rondo::rota {

/// Changes the sites around `seed` as a group: brings them in, takes them out, or hands them to
/// another crew. A shift or a long drive may pay only when many sites share it.
void try_group_move(WorkingRota& working, Inserter& inserter, Random& random, int seed);

}  // namespace rondo::rota
