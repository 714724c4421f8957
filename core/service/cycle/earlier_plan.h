#pragma once

#include <string>
#include <vector>

#include "core/service/cycle/incumbent.h"
#include "core/service/cycle/shortest_paths.h"
#include "core/service/cycle/strategy.h"

namespace rondo::service {

/// A schedule or a strategy that a run starts from. The problem may have changed since, so it need
/// keep no rule. Sites that have gone are numbered after those of the problem.
struct EarlierPlan {
  struct Visit {
    int site = 0;
    Time time = 0;  ///< This and the period are 0 where they were not given.
  };

  std::vector<Visit> visits;
  Time period = 0;
  Strategy strategy;
  std::vector<std::string> gone;  ///< The ids that the problem lacks.
  /// If the plan is for several agents, these hold the visits and periods of all but the first.
  std::vector<EarlierPlan> other_agents;
};

/// The schedule of each of the plan's agents that comes to the region, as near to its old times as
/// travel allows. They may break a `max_gap`, and share a site though their periods differ.
JointSchedule joint_schedule_in(const Region& region, const ShortestPaths& paths,
                                const EarlierPlan& plan);

/// The best that can quickly be made of the plan's visits in a region: at their old times or
/// without waits, and with or without the `wanted` sites that they lack. If they are a valid
/// schedule there, this is no worse. It is empty if none of them is in the region.
CycleIncumbent schedule_in(const Region& region, const ShortestPaths& paths,
                           const std::vector<int>& wanted, const EarlierPlan& plan);

/// The states, moves and waits of the plan's strategy that the region has. The chances are left as
/// they were, so a state's may sum to less than 1, and it may have no move at all.
Strategy strategy_in(const Region& region, const EarlierPlan& plan);

/// Tells of the sites that have come or gone since the plan was made.
std::vector<std::string> changes_since(const EarlierPlan& plan, const ServiceProblem& problem);

}  // namespace rondo::service
