#pragma once

#include <cstdint>

#include "core/programme/portfolio.h"
#include "core/programme/result.h"
#include "core/run/progress.h"
#include "core/run/stopping.h"

namespace rondo::programme {

/// Finds a policy and a bound, and forecasts the policy and the baselines in fresh trials.
ProgrammeResult plan_programme(const Portfolio& portfolio, std::uint64_t seed,
                               const Deadline& deadline, Progress& progress);

/// Finds, to three digits, the least budget whose programme keeps `target` of the weight in good
/// condition, on average over the steps. Throws Infeasible if no budget does.
BudgetResult find_budget(Portfolio portfolio, double target, std::uint64_t seed,
                         const Deadline& deadline, Progress& progress);

}  // namespace rondo::programme
