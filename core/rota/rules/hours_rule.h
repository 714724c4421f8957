#pragma once

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// Each service starts while its site is open, and the crew takes its break and is back in time.
/// The search checks this in constant time, with the earliest and latest `Arrival` at each stop.
class HoursRule : public Rule {
 public:
  [[nodiscard]] std::string obstacle(const Trip& trip) const override;
  [[nodiscard]] std::vector<ShiftBreach> check_shift(const Shift& shift) const override;
  static Blame blame(const RotaProblem& problem, int site);
};

}  // namespace rondo::rota
