#pragma once

#include <vector>

#include "core/service/model/problem.h"

namespace rondo::service {

/// For each site, a time that none of its gaps can be shorter than.
std::vector<Time> shortest_gaps(const ServiceProblem& problem);

}  // namespace rondo::service
