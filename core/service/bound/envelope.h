#pragma once

#include <vector>

#include "core/service/model/payoff.h"

namespace rondo::service {

/// The function `intercept + slope · gap`. Neither number is negative.
struct PayoffLine {
  double intercept = 0;
  double slope = 0;

  bool operator==(const PayoffLine&) const = default;
};

/// Lines that lie on or above Q, a payoff less its final slope, at every gap from `shortest` on.
/// The least of them is Q's concave envelope, to within `tolerance` of the best rate.
class Envelope {
 public:
  Envelope(const Payoff& payoff, Time shortest, double tolerance);

  /// The most that the site can earn for each unit of time: the slope of the line through 0.
  [[nodiscard]] double best_rate() const { return lines_.front().slope; }
  /// The line with the greatest intercept.
  [[nodiscard]] const PayoffLine& flattest() const { return lines_.back(); }
  /// The line that allows the least to `gaps` gaps that last for `time` in all.
  [[nodiscard]] const PayoffLine& tightest(double gaps, double time) const;

 private:
  std::vector<PayoffLine> lines_;  ///< The intercepts rise, and the slopes fall.
};

}  // namespace rondo::service
