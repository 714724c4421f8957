#pragma once

#include <span>
#include <vector>

#include "core/io/config/entries.h"
#include "core/travel/travel_matrix.h"

/// What looks like a slip in travel that was measured on roads.
namespace rondo {

/// `off_road_km` says how far each site is from the road that its times count from.
void warn_of_sites_off_the_road(Config& config, const std::vector<Entry>& sites,
                                std::span<const float> off_road_km);

/// Names the sites that are cut off from the largest group of those that all reach each other.
void warn_of_unreachable_sites(Config& config, const std::vector<Entry>& sites,
                               const TravelMatrix& travel);

/// Names a move that is quicker than the sites' positions allow, which is how a matrix without
/// labels or positions shows that its rows belong to other sites.
void warn_of_impossible_moves(Config& config, const std::vector<Entry>& sites,
                              const TravelMatrix& travel, const Clock& clock);

}  // namespace rondo
