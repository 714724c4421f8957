#pragma once

#include "core/rota/dates/ledger.h"

namespace rondo::rota {

/// Sets the record of what was done against the visits of the `earlier` rota or plan, which are
/// each site's open ones, in order. That gives each site its last visit. Of the visits that are
/// past, it leaves open only one that is still owed, and it marks those to come that were made.
void tick_off(const RotaProblem& problem, const RotaResult& earlier, const PlanRequest& request,
              Ledger& ledger, Progress& progress);

}  // namespace rondo::rota
