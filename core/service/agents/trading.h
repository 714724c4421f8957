#pragma once

#include "core/run/random.h"
#include "core/search/work_budget.h"
#include "core/service/agents/territory.h"

namespace rondo::service {

/// Hands sites to neighbouring territories, one at a time, wherever the two cycles gain by it.
/// Among equal values it evens out the work, so that spare time can reach a territory that is late.
Division with_sites_traded(const ServiceProblem& district, const ShortestPaths& paths,
                           Division division, WorkBudget& budget, Random& random);

}  // namespace rondo::service
