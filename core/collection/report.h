#pragma once

#include "core/collection/answer.h"
#include "core/io/config/setting.h"
#include "core/io/json.h"

namespace rondo::collection {

/// docs/collection.md lists the fields.
Json collection_report(const CollectionProblem& problem, const CollectionAnswer& answer);

/// A service result of `problem.as_service()`, with the fields of a collection result added.
Json with_lasso(const CollectionProblem& problem, Json service_result);

/// Scores a `path`, or a `prefix` and a `cycle`, and refuses one that breaks a rule.
Json evaluate_route(const CollectionProblem& problem, const Setting& route);

/// What a game's result does after the `path` so far, for the side whose turn it is.
Json next_move(const CollectionProblem& problem, const Json& result, const Setting& line);

}  // namespace rondo::collection
