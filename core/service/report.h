#pragma once

#include "core/io/json.h"
#include "core/service/cycle/schedule.h"
#include "core/service/cycle/strategy.h"

namespace rondo::service {

/// The result fields that describe a schedule: `value`, `work`, `unit`, `schedule` and `summary`.
Json schedule_report(const ServiceProblem& problem, const Schedule& schedule, Time start = 0);

/// `lat`, `lon`, `x` and `y`, as far as the site has them.
Json position_of(const Site& site);

/// The `sites` and `left_out` of a summary, from each site's gaps.
Json sites_summary(const ServiceProblem& problem, const std::vector<std::vector<Time>>& gaps);

/// Adds `bound` and `gap` to a schedule's report.
void add_bound(Json& report, double bound);

/// A strategy in the form that `evaluate` reads.
Json strategy_report(const ServiceProblem& problem, const Strategy& strategy);

}  // namespace rondo::service
