#pragma once

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// The loads of a shift's visits sum to no more than the crew's capacity, from one reload to the
/// next, and the crew ends empty if it must. On its way, the search may overload a crew, and pays
/// `Prices::overload` for each unit.
class CapacityRule : public Rule {
 public:
  [[nodiscard]] std::string obstacle(const Trip& trip) const override;
  [[nodiscard]] std::vector<ShiftBreach> check_shift(const Shift& shift) const override;
  static Blame blame();
};

}  // namespace rondo::rota
