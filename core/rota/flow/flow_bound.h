#pragma once

#include "core/rota/flow/programme.h"
#include "core/search/work_budget.h"

namespace rondo::rota {

/// Gives a value that no rota exceeds, from one flow over the whole cycle. Any prices prove a
/// bound, so it can stop when the budget is used up. It is infinite if the problem is too large.
double flow_bound(const RotaSearchData& data, WorkBudget budget,
                  const CycleFlowParams& params = {});

}  // namespace rondo::rota
