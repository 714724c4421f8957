#pragma once

#include <vector>

#include "core/rota/model/rota.h"
#include "core/rota/search/search_data.h"
#include "core/run/cutoff.h"
#include "core/run/random.h"

namespace rondo::rota {

struct FirstRota {
  Rota rota;
  bool cut_short = false;  ///< Whether the cutoff came before every site had been tried.
};

/// Builds a rota that keeps every rule, with each site on its `proposed` days where it has some and
/// they have room. What `start` has is kept as far as the rules allow.
FirstRota build_rota(const RotaSearchData& data, const Rota& start,
                     const std::vector<Days>& proposed, Random random,
                     const Cutoff& cutoff = Cutoff::never());

/// Does the same in one pass, which moves no visit that keeps the rules.
Rota mend_rota(const RotaSearchData& data, const Rota& start, const std::vector<Days>& proposed,
               Random random);

/// Gives the share of the required sites that a quick rota has room for, if each takes the fewest
/// visits that it may.
double share_with_room(const RotaSearchData& data);

/// Gives the visits of a quick rota as a share of those that the sites ask for.
double share_of_visits_with_room(const RotaSearchData& data);

}  // namespace rondo::rota
