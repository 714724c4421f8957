#pragma once

#include <vector>

#include "core/run/random.h"
#include "core/service/cycle/shortest_paths.h"

namespace rondo::service {

/// An order of the sites in `earlier` for laps that skip many of them. A short tour of all would
/// make the frequent sites follow the turns of the rare ones. So this shortens a tour of the sites
/// whose rate of visits is at least `least_rate`, for so many nominal seconds. It then puts the
/// others where each adds the least, the more frequent first. `rates` has one for each site.
std::vector<int> lap_order(const ShortestPaths& paths, const std::vector<int>& earlier,
                           const std::vector<double>& rates, double least_rate, double seconds,
                           Random& random);

}  // namespace rondo::service
