#pragma once

#include <string>
#include <vector>

#include "core/io/config.h"
#include "core/service/problem.h"

namespace rondo {

/// The unit, the sites and the travel between them. `entries` gets what was written about each
/// site.
ServiceProblem read_places(Config& config, const EntryKind& kind, std::vector<Entry>& entries);

ServiceProblem read_service_problem(Config& config);

/// What is legal but looks like a slip, such as a site far from all the others.
std::vector<std::string> doubts_about(const ServiceProblem& problem);

}  // namespace rondo
