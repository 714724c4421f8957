#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// The calendar that `init` writes. Its costs are round guesses, in no particular currency.
struct CalendarDraft {
  static constexpr int kCostPerHour = 30;
  static constexpr double kCostPerKm = 0.3;
  /// Where gaps stretch, a visit pays more than a whole shift costs, so none is skipped to save
  /// money.
  static constexpr int kStretchedPay = 500;

  /// Takes the crews' names and their skills from a table's cells.
  void name_crews(const std::vector<std::string>& cells);
  void name_skills(const std::vector<std::string>& cells);
  [[nodiscard]] std::string yaml() const;

  std::string depot = "depot";
  std::vector<std::string> crews, skills;
  bool at_night = false;
  bool stretches = false;
};

/// Says why hard contracts could not all be kept, unless a quick rota keeps them.
std::optional<std::string> why_contracts_do_not_fit(RotaProblem problem);

}  // namespace rondo::rota
