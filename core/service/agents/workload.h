#pragma once

#include <vector>

#include "core/service/cycle/shortest_paths.h"

/// Quick estimates, by which agents are allotted and territories are drawn before any search.
namespace rondo::service {

/// Shortens a round trip through these sites for a moment. It is the same on every machine.
std::vector<int> quickly_shortened(const ServiceProblem& problem, const ShortestPaths& paths,
                                   std::vector<int> tour);

/// How many agents it takes to visit the sites of a tour at these rates, on laps that skip those
/// not yet due. `rates` has the visits in a unit of time for each site of the problem.
double agents_needed(const ShortestPaths& paths, const std::vector<int>& tour,
                     const std::vector<double>& rates);

struct Prospect {
  double gain = 0;            ///< The value above that of neglect.
  std::vector<double> rates;  ///< Those that the sites are given, before any lateness.
};

/// What 1, 2, ... `most_agents` working agents might make of a tour's sites. For each of several
/// prices of time, every site picks its best pace, and all are slowed alike until the time
/// suffices.
std::vector<Prospect> prospects_on(const ServiceProblem& problem, const ShortestPaths& paths,
                                   const std::vector<int>& tour, int most_agents);

}  // namespace rondo::service
