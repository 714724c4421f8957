#pragma once

#include "core/collection/answer.h"
#include "core/collection/result.h"
#include "core/io/config/setting.h"

namespace rondo::collection {

CollectionResult collection_report(const CollectionProblem& problem,
                                   const CollectionAnswer& answer);

/// The result for a path that a search has found, and a bound on it.
CollectionResult trained_path_report(const CollectionProblem& problem,
                                     const CollectionAnswer& answer);

/// The collection result for a trained schedule of `problem.as_service()`.
CollectionResult with_lasso(const CollectionProblem& problem, service::CycleResult trained);

/// Scores a `path`, or a `prefix` and a `cycle`, and refuses one that breaks a rule.
CollectionResult evaluate_route(const CollectionProblem& problem, const Setting& route);

/// What a game's strategies do after the `path` so far, for the side whose turn it is.
NextMove next_move(const CollectionProblem& problem, const GameStrategies& strategies,
                   const Setting& line);

}  // namespace rondo::collection
