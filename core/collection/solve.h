#pragma once

#include "core/collection/answer.h"
#include "core/run/progress.h"
#include "core/run/solver_limits.h"

namespace rondo::collection {

/// Deepens the truncation of the ages until the bounds meet, or the budget is spent. Throws
/// Infeasible where no route exists.
CollectionAnswer solve_collection(const CollectionProblem& problem, const SolverLimits& limits,
                                  Progress& progress);

/// Each of these tightens an answer by the age graph of one depth, and returns false if that graph
/// is past the budget. An endless problem must have no dead ends.
bool tighten_over_horizon(const CollectionProblem& problem, Time depth, const SolverLimits& limits,
                          CollectionAnswer& answer);
bool tighten_endless(const CollectionProblem& problem, Time depth, const SolverLimits& limits,
                     CollectionAnswer& answer);
bool tighten_endless_game(const CollectionProblem& problem, Time depth, const SolverLimits& limits,
                          CollectionAnswer& answer);

/// The best cycle for a strategy with the problem's number of memory states (Section 4.3), given
/// the answer with any memory.
CollectionAnswer solve_with_memory(const CollectionProblem& problem,
                                   const CollectionAnswer& unlimited, const SolverLimits& limits);

}  // namespace rondo::collection
