#pragma once

#include <vector>

#include "core/run/checkpoint.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// Sites that can all reach each other, and the agents who look after them and after no others.
struct District {
  std::vector<int> sites;  ///< In rising order.
  int agents = 1;
  int convoy = 1;  ///< How many of them seem worth setting to work.

  bool operator==(const District&) const = default;
};

/// The problem on the sites that an agent could work at. Throws Infeasible, with the reason, if the
/// agents cannot reach every required site.
ServiceProblem open_part(const ServiceProblem& problem);

/// Divides the agents among the regions, and among the towns of each: its clusters of sites, where
/// the estimate says that travel between them would not pay. No site is in two districts, so a
/// region with a dock stays whole.
std::vector<District> find_districts(const ServiceProblem& problem);

void put_districts(Checkpoint& checkpoint, const std::vector<District>& districts);
std::vector<District> get_districts(const Checkpoint& checkpoint);

}  // namespace rondo::service
