#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/graph/elimination.h"

namespace rondo {

/// The invariant distribution of a strongly connected chain, by step of `pattern`. The method of
/// Grassmann, Taksar and Heyman never subtracts, so even the rarest state keeps its precision.
void invariant_distribution(const EliminationPattern& pattern,
                            std::span<const std::int64_t> move_entry,
                            std::span<const double> probability, std::span<double> distribution);

/// How much more than the average a start in each state earns in the long run, up to a constant:
/// the solution h of (I - P)·h = reward - x·reward.
std::vector<double> reward_bias(std::span<const std::int64_t> source,
                                std::span<const std::int64_t> target,
                                std::span<const double> probability,
                                std::span<const double> distribution,
                                std::span<const double> reward);

}  // namespace rondo
