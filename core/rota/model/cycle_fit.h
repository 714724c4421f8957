#pragma once

#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// How well a cycle suits the sites, if each had the crews to itself.
struct CycleFit {
  int days = 0;
  int misfits = 0;  ///< So many required sites cannot keep their gaps.
  /// The payoff that is lost against each site's best cycle, as a share of all that is at stake.
  double loss = 0;
  /// A visit is surplus if the site's best cycle would do without it. These are the shares of such
  /// visits among all visits, and among those of the worst-hit site.
  double surplus = 0;
  double worst_surplus = 0;
};

/// Gives a fit for each of these cycles, which must be in rising order.
std::vector<CycleFit> fit_cycles(const RotaProblem& problem, const std::vector<int>& cycles);

}  // namespace rondo::rota
