#pragma once

#include <compare>
#include <limits>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// All that decides a site's best days, if it has no patterns. Many sites share one, whatever they
/// pay, so a large problem works each out once.
struct Contract {
  static constexpr double kForbidden = -std::numeric_limits<double>::infinity();

  /// For each gap in days, what a visit gains over neglect, scaled to at most 1.
  std::vector<double> gains;
  unsigned long weekdays = 0;
  bool required = false;

  auto operator<=>(const Contract&) const = default;
};

struct ScaledContract {
  Contract contract;
  double scale = 0;  ///< What its gains were divided by.
};

/// With gaps of up to `longest` days, and visits on these weekdays.
ScaledContract contract_of(const RotaProblem& problem, int site, Weekdays weekdays, int longest);

}  // namespace rondo::rota
