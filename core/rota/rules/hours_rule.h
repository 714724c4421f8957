#pragma once

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// Each service starts while its site is open, and the crew takes its breaks and is back in time.
/// The search checks this in constant time, with a `Trail` from each end of the shift.
class HoursRule : public Rule {
 public:
  void limit_shifts(const RotaProblem& problem, Eligibility& table) const override;
  [[nodiscard]] std::string obstacle(const Trip& trip) const override;
  [[nodiscard]] std::vector<ShiftBreach> check_shift(const Shift& shift) const override;
  /// `by_open` says whether a shift would have the time, were it not for the opening hours.
  static Blame blame(const RotaProblem& problem, bool by_open);
};

}  // namespace rondo::rota
