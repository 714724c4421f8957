#pragma once

#include "core/service/model/problem.h"

/// A site's `max_gap` is a hard rule. The solvers meet it as a steep fall in the site's payoff, and
/// `Score` ranks every schedule that keeps it above every one that does not.
namespace rondo::service {

bool has_max_gaps(const ServiceProblem& problem);

/// The problem that the solvers see: each payoff falls steeply past its site's `max_gap`. A
/// schedule that keeps the rules is worth the same in both, so a bound on this one holds for the
/// other.
ServiceProblem with_breach_penalties(ServiceProblem problem);

/// The sum of the final slopes of the sites that have no `max_gap`, so without the penalties.
double neglect_of_unlimited_sites(const ServiceProblem& problem);

/// Throws Infeasible, and names the sites, where it is plain that no schedule keeps every
/// `max_gap`.
void check_max_gaps(const ServiceProblem& problem);

}  // namespace rondo::service
