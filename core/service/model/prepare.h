#pragma once

#include "core/service/model/problem.h"

namespace rondo::service {

/// Throws an InputError that names every field at fault in the sites, the travel times and the
/// costs. A rota's sites are checked by this too.
void validate_sites_and_travel(const ServiceProblem& problem);

/// Makes a problem that was filled in field by field ready to be solved. `waits` may be left empty,
/// and then every move may be delayed.
ServiceProblem prepared(ServiceProblem problem);

}  // namespace rondo::service
