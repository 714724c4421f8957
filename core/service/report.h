#pragma once

#include <vector>

#include "core/service/cycle/schedule.h"
#include "core/service/cycle/strategy.h"
#include "core/service/result.h"

namespace rondo::service {

/// Scores a schedule whose first visit is at `start`.
CycleResult schedule_report(const ServiceProblem& problem, const Schedule& schedule,
                            Time start = 0);

/// How a site fares, from its gaps. It must have some.
SiteSummary site_summary(const Site& site, const std::vector<Time>& gaps);

/// How each site fares, from its gaps. A site that has none is left out.
Summary sites_summary(const ServiceProblem& problem, const std::vector<std::vector<Time>>& gaps);

/// Gives text such as: "dock" has a gap of 5h, and its max_gap is 4h.
std::string describe_breach(const ServiceProblem& problem, const Breach& breach);

/// Throws Infeasible with these descriptions of a run's best schedule, unless there are none.
void refuse_breaches(const std::vector<std::string>& breaches);

std::vector<SiteDescription> site_descriptions(const std::vector<Site>& sites);

StrategyTable strategy_report(const ServiceProblem& problem, const Strategy& strategy);

}  // namespace rondo::service
