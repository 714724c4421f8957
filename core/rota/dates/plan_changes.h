#pragma once

#include "core/rota/dates/outcomes.h"

namespace rondo::rota {

/// Lists what customers must be told, and what the next plan needs to go on from this one.
PlanDetails plan_details(const PlanContext& plan,
                         const std::vector<std::vector<Outcome>>& outcomes);

}  // namespace rondo::rota
