#pragma once

#include <limits>
#include <vector>

#include "core/rota/rules/site_feasibility.h"
#include "core/service/bound/bound.h"

namespace rondo::rota {

/// What one site earns, and how often it is visited, for each unit of time.
struct Pace {
  double rate = -std::numeric_limits<double>::infinity();
  double visits = 0;
};

/// Gives the best pace that one fixed gap can keep up, if each visit costs `charge`. No mixture of
/// gaps does better.
Pace pace_in_any_cycle(const RotaProblem& problem, int site, double charge);

/// Gives the least cost and time that each site needs on a visit day.
std::vector<service::VisitNeed> visit_needs_of(const RotaProblem& problem);

struct RotaBound {
  double value = 0;
  double time_price = 0;  ///< The proof charges this for a unit of a crew's time.
};

/// Gives each site its own best days, but charges every visit the least cost, time and load that it
/// needs, and credits the shifts with theirs. With `cycle: auto`, it holds for every cycle.
RotaBound upper_bound(const RotaProblem& problem, const std::vector<SiteFeasibility>& feasibility,
                      const std::vector<service::VisitNeed>& needs);

/// What it takes to visit each site as often as it asks, and no more.
struct Demand {
  std::int64_t visits = 0;
  double time = 0;  ///< This and `capacity` are the least shares of what the crews have.
  double capacity = 0;
};
Demand demand_of(const RotaProblem& problem, const std::vector<SiteFeasibility>& feasibility);

/// Gives each site its best days if it had the crews to itself, with as few visits as will do.
std::vector<Days> ideal_days_of(const RotaProblem& problem,
                                const std::vector<SiteFeasibility>& feasibility);

}  // namespace rondo::rota
