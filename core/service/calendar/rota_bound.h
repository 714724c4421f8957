#pragma once

#include <vector>

#include "core/service/bound.h"
#include "core/service/calendar/prospects.h"

namespace rondo {

struct RotaBound {
  double value = 0;
  double time_price = 0;  ///< What the proof charges for a unit of a crew's time.
  /// The least share of the crews' time, and of their capacity, that the sites' best paces need.
  double time_needed = 0;
  double capacity_needed = 0;
};

/// Gives each site its own best days, but charges every visit the least cost, time and load that it
/// needs, and credits the shifts with theirs. With `cycle: auto`, it holds for every cycle.
RotaBound upper_bound(const RotaProblem& problem, const std::vector<Prospect>& prospects,
                      const std::vector<VisitNeed>& needs);

/// For `cycle: auto`: the shortest cycle in which the sites' gaps fit about as well as in any.
int choose_cycle(const RotaProblem& problem);

}  // namespace rondo
