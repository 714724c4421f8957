#pragma once

#include <vector>

#include "core/service/cycle/schedule.h"
#include "core/service/cycle/strategy.h"
#include "training/settings/service.h"

namespace rondo::service {

/// Which states and moves a strategy has. Every state of a site has a move to every state of each
/// of its candidates. This is free memory: training decides what the states stand for.
struct StrategyLayout {
  std::vector<std::vector<int>> candidates;  ///< For each site, in rising order.
  std::vector<int> memory;                   ///< For each site, its number of states.

  /// The same memory at every site: what the settings say, or else one state.
  static StrategyLayout uniform(const ServiceProblem& problem, const ServiceSettings& settings);

  [[nodiscard]] double moves() const;
  /// Adds the strategy's likely moves to the candidates.
  void admit_moves_of(const Strategy& strategy);
  /// Gives each site the states that it wants, or as many as keep a step quick. None loses any.
  void grow_towards(const std::vector<int>& wanted);
};

/// Whether so few moves exist that a route must pass the same sites again and again. A strategy
/// then needs free memory, to know which way it came.
bool is_sparse(const ServiceProblem& problem);

/// The states that each site wants on a sparse graph: enough to tell apart its neighbours, and its
/// visits in a good cycle, which may be empty.
std::vector<int> wanted_memory(const StrategyLayout& layout, const Schedule& cycle);

/// How many states a strategy has at each of so many sites.
std::vector<int> memory_of(const Strategy& strategy, int sites);

}  // namespace rondo::service
