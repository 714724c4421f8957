#pragma once

#include <limits>
#include <vector>

#include "core/run/random.h"
#include "core/service/cycle/schedule.h"
#include "core/service/cycle/strategy.h"

namespace rondo::service {

/// A path through a strategy's states.
struct SampledRoute {
  std::vector<int> states;
  std::vector<Stop> stops;
};

/// Follows a strategy for `moves` moves from its first state.
SampledRoute sample_route(const Strategy& strategy, int moves, Random& random);

/// The paper's Algorithm 2: the best of the cycles of at most `longest` moves that lie between two
/// visits of one state. It is empty if no such cycle holds every required site. No later start
/// is tried once `most_work` visits have been priced.
Schedule best_cycle_in(const ServiceProblem& problem, const SampledRoute& route, int longest,
                       double most_work = std::numeric_limits<double>::infinity());

}  // namespace rondo::service
