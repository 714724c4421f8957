#pragma once

#include <optional>
#include <vector>

#include "core/graph/digraph.h"
#include "core/service/schedule.h"

namespace rondo {

/// A state is where the agent is, whether it has begun to wait, and the time since each site's last
/// visit, up to that site's horizon. An arc is a move, or one unit of waiting. Every schedule is a
/// cycle here, and its value is the cycle's gain over its time, plus all final slopes.
struct AgeGraph {
  static constexpr int kWait = -1;

  Digraph graph;
  std::vector<int> visited;  ///< For each arc: the site, or kWait.
  std::vector<double> gain;
  std::vector<double> time;

  /// Nothing if there are more than `most_states`.
  static std::optional<AgeGraph> explore(const ServiceProblem& problem, int most_states);

  /// The stops of a closed walk, which must hold a visit.
  [[nodiscard]] Schedule schedule(std::vector<int> arcs) const;
};

}  // namespace rondo
