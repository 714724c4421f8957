#pragma once

#include <string>

#include "core/io/field_faults.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// Makes a problem that was filled in field by field ready to be solved. Throws an InputError that
/// names every site and field at fault. `waits` may be left empty, and then every move may be
/// delayed. As in a config's matrix, a time of 0 from a site to itself is no move. A site with a
/// `max_gap` becomes required.
ServiceProblem prepared(ServiceProblem problem);

/// The two steps of that check, which a rota takes too. `prefix` leads each field's name. The
/// second indexes by the sizes, so it must wait until the first has found no fault.
void validate_size(const ServiceProblem& problem, const std::string& prefix, FieldFaults& faults);
void validate_fields(const ServiceProblem& problem, const std::string& prefix, FieldFaults& faults);

}  // namespace rondo::service
