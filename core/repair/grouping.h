#pragma once

#include <vector>

#include "core/repair/fleet.h"
#include "core/run/random.h"

namespace rondo::repair {

/// The assets of each crew. Their sizes differ by at most one.
using Groups = std::vector<std::vector<int>>;

/// Groups whose assets differ in their times to failure, so that they seldom fall due together
/// (the paper's Section 4.1).
Groups diverse_groups(const Fleet& fleet);

Groups random_groups(const Fleet& fleet, Random random);

/// The mean over the groups of the mean distance between two of their assets (the paper's
/// Table 1). Groups of one asset do not count.
double diversity(const Fleet& fleet, const Groups& groups);

/// Gives the crew for each repair: the asset's own if it is free, else an idle one.
std::vector<int> crews_for(const Groups& groups, const std::vector<int>& repair);

}  // namespace rondo::repair
