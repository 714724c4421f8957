#pragma once

#include <vector>

#include "core/run/cutoff.h"
#include "core/run/random.h"
#include "core/service/calendar/rota.h"
#include "core/service/calendar/search/ground.h"

namespace rondo {

struct FirstRota {
  Rota rota;
  bool cut_short = false;  ///< Whether the cutoff came before every site had been tried.
};

/// A rota that keeps every rule, with each site on its `proposed` days where it has some and they
/// have room. What `start` has is kept as far as the rules allow.
FirstRota build_rota(const Ground& ground, const Rota& start, const std::vector<Days>& proposed,
                     Random random, const Cutoff& cutoff = Cutoff::never());

/// The share of the required sites that a quick rota has room for, if each takes the fewest visits
/// that it may.
double share_with_room(const Ground& ground);

}  // namespace rondo
