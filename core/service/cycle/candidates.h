#pragma once

#include <vector>

#include "core/service/model/problem.h"

namespace rondo::service {

/// For each site of a region, the sites that a strategy may move to, in rising order: its
/// `nearest` quickest moves out and in, the moves to and from the few most urgent sites, and
/// whatever else keeps every site reachable from every other.
std::vector<std::vector<int>> candidate_moves(const ServiceProblem& problem, int nearest);

}  // namespace rondo::service
