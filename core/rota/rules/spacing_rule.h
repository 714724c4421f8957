#pragma once

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// A site's visits on one day start at least `apart` from each other, whichever crews make them.
/// The search keeps this by timing a day's shifts together, with `space_visits`.
class SpacingRule : public Rule {
 public:
  [[nodiscard]] std::string obstacle(const Trip& trip) const override;
  [[nodiscard]] std::vector<std::pair<size_t, ShiftBreach>> check_day(
      std::span<const Shift> shifts) const override;
  static Blame blame();
};

}  // namespace rondo::rota
