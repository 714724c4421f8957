#pragma once

#include <vector>

#include "core/service/bound/bound.h"
#include "core/service/cycle/shortest_paths.h"
#include "core/service/cycle/strategy.h"

namespace rondo::service {

/// What the searches of one region share, and never change.
struct CycleSearchData {
  CycleSearchData(const ServiceProblem& region, Bound its_bound);

  const ServiceProblem& problem;
  Bound bound;
  ShortestPaths paths;
  std::vector<std::vector<int>> neighbours;  ///< For each site, nearest first.
  /// For each site, the gap to aim at; 0 if it is not worth a visit even with time to spare.
  std::vector<Time> paces;
  std::vector<int> wanted;  ///< The sites that are required or have a pace; never none.
  double short_move = 1;    ///< The typical time to a near neighbour.
  double earning_rate = 0;  ///< What all sites gain from visits, for each unit of time.
  Time longest_horizon = 1;
  /// Where waiting for ever would be best, the search stops at this period.
  Time longest_period = 1;
  bool may_wait = false;
  /// Whether every payoff bends only downwards, so that a tangent never underrates it.
  bool concave = true;
};

/// What a trained strategy has to say to a search.
struct Advice {
  Advice() = default;
  Advice(const ServiceProblem& problem, const Strategy& strategy);

  [[nodiscard]] bool given() const { return !paces.empty(); }

  /// For each site:
  std::vector<Time> paces;               ///< Its mean gap; 0 if it is next to never visited.
  std::vector<std::vector<int>> likely;  ///< Where the strategy tends to go next.
  std::vector<double> waits;             ///< The mean wait on leaving.
};

}  // namespace rondo::service
