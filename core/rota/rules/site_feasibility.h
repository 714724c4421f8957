#pragma once

#include <string>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// What can be told about a site before any search, as if it had the crews to itself.
struct SiteFeasibility {
  /// On these days some crew may serve the site and can reach it. An obstacle leaves it none.
  DaySet days;
  std::string obstacle;  ///< It says why the site can never be visited, and gives a remedy.

  /// Gives `cost` for each of these days in a cycle of this length, and closes the other days.
  [[nodiscard]] std::vector<double> costs(int cycle, double cost) const;
};

std::vector<SiteFeasibility> site_feasibility(const RotaProblem& problem);

/// Throws Infeasible, with every required site that has an obstacle. Returns warnings about the
/// obstacles of the other sites, and about whatever else looks like a mistake.
std::vector<std::string> check_feasibility(const RotaProblem& problem,
                                           const std::vector<SiteFeasibility>& feasibility);

}  // namespace rondo::rota
