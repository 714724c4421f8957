#pragma once

#include <string>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// What can be told about a site before any search, as if it had the crews to itself.
struct SiteFeasibility {
  Weekdays weekdays;     ///< When some crew could serve it. None if it has an obstacle.
  std::string obstacle;  ///< Why it can never be visited, with the rule and a remedy.

  /// `cost` on each day of the cycle that is open to it.
  [[nodiscard]] std::vector<double> costs(int days, double cost) const;
};

std::vector<SiteFeasibility> site_feasibility(const RotaProblem& problem);

/// Throws Infeasible, with every required site that has an obstacle. Returns the obstacles of the
/// other sites, and what else looks like a slip.
std::vector<std::string> check_feasibility(const RotaProblem& problem,
                                           const std::vector<SiteFeasibility>& feasibility);

}  // namespace rondo::rota
