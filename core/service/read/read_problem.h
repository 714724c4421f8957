#pragma once

#include <string>
#include <vector>

#include "core/io/config/config.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// Reads the unit, the sites and the travel between them. `entries` gets what was written about
/// each site. Errors go to `faults`, unless nothing more can be read after them.
ServiceProblem read_sites_and_travel(Config& config, EntryKind kind, std::vector<Entry>& entries,
                                     Faults& faults);

ServiceProblem read_service_problem(Config& config);

}  // namespace rondo::service
