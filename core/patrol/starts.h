#pragma once

#include <vector>

#include "core/patrol/assessment.h"
#include "core/run/random.h"

/// How training begins near a strategy that is known, with more memory than that has.
namespace rondo::patrol {

/// The states that each of the map's sites wants, so that a typical target has `level`. A state
/// passes on what the guard remembers, so a site needs them in proportion to its traffic. The guide
/// must be strongly connected.
std::vector<int> memory_by_traffic(const PatrolProblem& problem, const Strategy& guide, int level);

/// A logit for each move of `shape`, whose states are in the order of their sites. They follow the
/// guide, but leave each state by some other move with about the chance `leak`.
///
/// Each state that the guide does not need becomes a copy of a busy one at its site, and takes a
/// random part of its arrivals. The copies act alike, so the strategy keeps its value, until
/// training gives each a meaning. Where the guide has too many states, some of them share one.
std::vector<double> logits_around(const Strategy& shape, const Strategy& guide, double leak,
                                  Random& random);

}  // namespace rondo::patrol
