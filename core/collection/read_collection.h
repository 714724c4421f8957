#pragma once

#include "core/collection/problem.h"
#include "core/io/config/config.h"

namespace rondo::collection {

CollectionProblem read_collection(Config& config);

/// The nodes in a list of ids, which must go on from `before`, or else from the start, along the
/// edges. They are returned after `before`.
std::vector<int> read_walk(const Setting& ids, const CollectionProblem& problem,
                           std::vector<int> before = {});

}  // namespace rondo::collection
