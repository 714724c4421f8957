#pragma once

#include <limits>
#include <optional>

#include "core/service/cycle/schedule.h"

namespace rondo::service {

struct Optimum {
  Schedule schedule;
  /// The least upper bound. It is above the schedule's value only where no schedule reaches it:
  /// where ever rarer visits of required sites, or ever longer waits, come ever closer.
  /// Where no schedule keeps every `max_gap`, it is minus infinity and the schedule is empty.
  double bound = 0;
};

/// Solves a region exactly, as the cycle of best ratio in the graph of the sites' ages. Among
/// equals, it takes the one with the least work. It returns nothing if that graph has more than
/// `most_states` states, or if the proof would look at more than `most_work` arcs.
std::optional<Optimum> solve_exactly(const ServiceProblem& problem, int most_states,
                                     double most_work = std::numeric_limits<double>::infinity());

}  // namespace rondo::service
