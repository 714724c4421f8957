#pragma once

#include <set>
#include <vector>

#include "core/graph/age_graph.h"

namespace rondo {

/// The arcs of those strong components that visit every required site, and at least one site.
AgeGraph keep_complete_components(const AgeGraph& ages, const std::set<int>& required);

/// The arcs of a closed walk that repeats a cycle, and then makes one trip to whatever it must
/// visit and does not.
std::vector<int> complete_cycle(const AgeGraph& ages, const std::vector<int>& cycle,
                                std::set<int> missing, size_t repeats);

}  // namespace rondo
