#pragma once

#include <vector>

#include "core/parking/bounds.h"

namespace rondo::parking {

struct Change {
  FreeSet free = 0;
  double chance = 0;
};

constexpr size_t kMostChanges = size_t{1} << 16;

/// What the spots may be after a drive. With `prune` above 0, only the likeliest outcomes whose
/// chances pass 1 - prune (Algorithm 2), at most kMostChanges of them, scaled to sum to 1.
std::vector<Change> likely_changes(const std::vector<Spot>& spots, FreeSet now, double time,
                                   double prune);

/// For each free set, the chance that a drive turns it into `after`.
std::vector<double> chances_into(const std::vector<Spot>& spots, FreeSet after, double time);

}  // namespace rondo::parking
