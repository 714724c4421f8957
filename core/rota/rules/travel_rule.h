#pragma once

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// A crew makes only the moves that `travel` has. On its way, the search may use others, and pays
/// `Prices::missing_move` for each.
class TravelRule : public Rule {
 public:
  [[nodiscard]] std::string obstacle(const Trip& trip) const override;
  [[nodiscard]] std::vector<ShiftBreach> check_shift(const Shift& shift) const override;
  static Blame blame();
};

}  // namespace rondo::rota
