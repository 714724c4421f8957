#pragma once

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// A crew works only on its workdays, and while its depot is open. A site is visited only on its
/// `days`, and a depot only to reload.
class DaysRule : public Rule {
 public:
  void limit_shifts(const RotaProblem& problem, Eligibility& table) const override;
  [[nodiscard]] std::vector<ShiftBreach> check_shift(const Shift& shift) const override;

  /// Why the site's days meet no crew's workdays, with a remedy. It is empty if they do.
  static std::string obstacle_for(const RotaProblem& problem, int site);
};

}  // namespace rondo::rota
