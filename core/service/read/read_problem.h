#pragma once

#include <string>
#include <vector>

#include "core/io/config/config.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// The unit, the sites and the travel between them. `entries` gets what was written about each
/// site. What is wrong goes to `faults`, unless nothing can be read past it.
ServiceProblem read_places(Config& config, EntryKind kind, std::vector<Entry>& entries,
                           Faults& faults);

ServiceProblem read_service_problem(Config& config);

}  // namespace rondo::service
