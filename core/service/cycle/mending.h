#pragma once

#include <vector>

#include "core/service/cycle/shortest_paths.h"

/// Quick ways to make a schedule keep the rules, so that a search has a sound start.
namespace rondo::service {

/// Adds a visit, where it takes the least time, for each of these sites that the schedule lacks.
Schedule with_visits_to(const ServiceProblem& problem, const ShortestPaths& paths,
                        Schedule schedule, const std::vector<int>& sites);

/// Goes back to each site whenever going on would break its `max_gap`, and drops the visits that
/// lie too far from it. Where limits compete so that this fails, it tries the required sites alone.
/// The result may still break a limit, but is never worse than the schedule.
Schedule with_max_gaps_mended(const ServiceProblem& problem, const ShortestPaths& paths,
                              Schedule schedule);

}  // namespace rondo::service
