#pragma once

#include <vector>

#include "core/programme/simulation.h"

namespace rondo::programme {

/// Names the repairs of each step, within the budgets and the crews. `first` are those of the first
/// step. Later ones depend on inspections to come, so each step lists the assets that the trials
/// have most often repaired by then, up to the forecast spending.
std::vector<Work> list_works(const Portfolio& portfolio, const std::vector<int>& first,
                             const Simulation& simulation,
                             const std::vector<std::vector<RepairTally>>& tallies);

}  // namespace rondo::programme
