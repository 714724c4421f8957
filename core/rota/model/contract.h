#pragma once

#include <compare>
#include <limits>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// A contract holds all that decides the best days of a site without patterns. Many sites share
/// one, whatever they pay, so a large problem works each out once.
struct Contract {
  static constexpr double kForbidden = -std::numeric_limits<double>::infinity();

  /// For each gap in days, this is what a visit gains over neglect, scaled to at most 1.
  std::vector<double> gains;
  unsigned long weekdays = 0;
  bool required = false;
  int quota = 0;

  auto operator<=>(const Contract&) const = default;
};

struct ScaledContract {
  Contract contract;
  double scale = 0;  ///< The gains were divided by this.
};

/// Gives the site's contract for gaps of up to `longest` days, and visits on these weekdays.
ScaledContract contract_of(const RotaProblem& problem, int site, Weekdays weekdays, int longest);

}  // namespace rondo::rota
