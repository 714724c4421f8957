#pragma once

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Gives each site that has `terms` its `limits`, and the payoff that they and the problem's
/// `contracts` call for. It reads `eligibility`, and sets no quota until there is a cycle.
void apply_terms(RotaProblem& problem);

/// The number of visits in a cycle of so many days that comes nearest to these counted terms.
int quota_in(int days, const Terms& terms);
/// Whether that number keeps to the terms, year in and year out.
bool fits_cycle(int days, const Terms& terms);

}  // namespace rondo::rota
