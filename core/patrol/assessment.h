#pragma once

#include <limits>
#include <vector>

#include "core/patrol/problem.h"
#include "core/service/cycle/strategy.h"

namespace rondo::patrol {

using service::Strategy;

/// The best attack on one target.
struct Attack {
  /// It begins as the guard sets out on this move. An intruder who sees only the position knows no
  /// more than the move's first state.
  int move = 0;
  double caught = 0;  ///< The chance that it is detected.
  double take = 0;    ///< The worth, times the chance that it is not.
};

/// What an intruder can do against a strategy.
struct Assessment {
  /// The strategy's best bottom component, with its states in the order of their sites.
  Strategy strategy;
  std::vector<Attack> attacks;                            ///< For each target.
  double take = std::numeric_limits<double>::infinity();  ///< The greatest of theirs.
};

/// The one scorer: every protection that Rondo reports comes from here. It works in doubles.
Assessment assess(const PatrolProblem& problem, const Strategy& strategy);

/// For each state of a strongly connected strategy, its share of all departures.
std::vector<double> shares_of_states(const Strategy& strategy);

}  // namespace rondo::patrol
