#pragma once

#include "core/service/calendar/search/placer.h"

namespace rondo {

/// Changes the sites around `seed` as a group: brings them in, takes them out, or hands them to
/// another crew. A shift or a long drive may pay only when many sites share it.
void try_group_move(Board& board, Placer& placer, Random& random, int seed);

}  // namespace rondo
