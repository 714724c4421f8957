#pragma once

#include <optional>
#include <vector>

#include "core/service/cycle/schedule.h"
#include "core/service/result.h"
#include "core/travel/roads.h"

/// Putting distances into results. Where they are unknown, these functions leave them out.
namespace rondo::service {

/// Gives each visit the kilometres from the stop before it, and returns those of the whole path.
/// That has one site more at its start than there are visits, and may have more at its end.
std::optional<double> add_kilometres(const ServiceProblem& problem, const SitePath& path,
                                     std::vector<Visit>& visits);

/// Likewise for a cycle, whose visits are these stops.
void add_kilometres(const ServiceProblem& problem, const Schedule& stops, Cycle& cycle);

}  // namespace rondo::service
