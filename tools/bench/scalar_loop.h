#pragma once

#include <vector>

#include "core/service/cycle/strategy.h"

namespace rondo::bench {

struct ScalarResult {
  double value = 0;
  std::vector<double> by_probability, by_wait, by_start;
};

/// The first-visit recursion and its gradient as one would first write them: in doubles, on one
/// thread, one site after another, each up to its own horizon.
ScalarResult scalar_first_visit(const service::ServiceProblem& problem,
                                const service::Strategy& strategy,
                                const std::vector<double>& start);

/// The multiply-adds of that loop: seven for each site, time and move.
double scalar_multiply_adds(const service::ServiceProblem& problem,
                            const service::Strategy& strategy);

}  // namespace rondo::bench
