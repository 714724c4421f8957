#pragma once

#include <vector>

#include "core/service/model/problem.h"

namespace rondo::service {

/// A proof that no schedule is worth more than `value`.
struct Bound {
  double value = 0;
  double time_price = 0;  ///< What the proof charges for a unit of the agent's time.
  /// The proof assumes this gap for each site. It is 0 for a site that is never visited.
  std::vector<Time> gaps;
};

/// The least that any visit of a site takes and costs, with its share of the moves in and out.
struct VisitNeed {
  double time = 0;
  double cost = 0;
};

/// `first_claim`, from 0 to 1, says which end of a move is charged first. Any choice is sound.
std::vector<VisitNeed> visit_needs(const ServiceProblem& problem, double first_claim);

/// Lets each site be visited at its own best pace, but charges every visit the least cost and time
/// that it needs. Each agent has one unit of time in each unit, so any price on time gives a bound;
/// this is the least of them. For a single agent, `problem` is a region's.
Bound upper_bound(const ServiceProblem& problem);

double bound_of_all_regions(const ServiceProblem& problem);

}  // namespace rondo::service
