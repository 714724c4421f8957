#pragma once

#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// How well a cycle suits the sites, if each had the crews to itself.
struct CycleFit {
  int days = 0;
  int misfits = 0;  ///< Required sites whose gaps cannot be kept.
  /// The payoff that is lost against each site's best cycle, as a share of all that is at stake.
  double loss = 0;
  /// The visits that other cycles would do without, as a share: of all, and for the worst-hit site.
  double surplus = 0;
  double worst_surplus = 0;
};

/// A fit for each of these cycles, which are in rising order.
std::vector<CycleFit> fit_cycles(const RotaProblem& problem, const std::vector<int>& cycles);

}  // namespace rondo::rota
