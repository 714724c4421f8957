#pragma once

#include <vector>

#include "core/parking/bounds.h"

namespace rondo::parking {

struct Change {
  FreeSet free = 0;
  double chance = 0;
};

constexpr size_t kMostChanges = size_t{1} << 16;

/// Lists the states that the spots may be in after a drive. With `prune` above 0, it keeps only the
/// likeliest outcomes, until their chances pass 1 - prune (Algorithm 2) or there are kMostChanges
/// of them. Their chances are scaled to sum to 1.
std::vector<Change> likely_changes(const std::vector<Spot>& spots, FreeSet now, double time,
                                   double prune);

/// For each free set, the chance that a drive turns it into `after`.
std::vector<double> chances_into(const std::vector<Spot>& spots, FreeSet after, double time);

}  // namespace rondo::parking
