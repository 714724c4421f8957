#pragma once

#include "core/rota/search/working_rota.h"

namespace rondo::rota {

/// Moves the reloads of a shift to where they cost least, and leaves its visits in their order. It
/// keeps the old ones if only those keep the hours or the strict rules.
void place_reloads(WorkingRota& working, int slot, const Prices& prices);

/// Does that for every shift that has changed since the last commit.
void place_reloads(WorkingRota& working, const Prices& prices);

}  // namespace rondo::rota
