#pragma once

#include <functional>
#include <vector>

#include "core/graph/digraph.h"

namespace rondo {

/// Improves `choices`, an arc for each node, until neither side of a mean-payoff game can do
/// better. Every node must have an arc. `choices` may start empty. Returns false if `give_up` stops
/// it. `time` has a whole number from 1 for each arc; if it is empty, each is 1.
///
/// It solves the game with a discount within 1e-8 of 1, where strategy iteration always ends. The
/// choices are then best up to about that share, so a proof needs each side's best reply.
bool solve_mean_payoff_game(const Digraph& graph, const std::vector<double>& gain,
                            const std::function<bool(int node)>& minimises,
                            const std::function<bool()>& give_up, std::vector<int>& choices,
                            const std::vector<double>& time = {});

}  // namespace rondo
