#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/rota/model/problem.h"
#include "core/service/read/table_draft.h"

namespace rondo::rota {

/// The calendar that `init` writes. Its costs are round guesses, in no particular currency.
struct CalendarDraft {
  static constexpr int kCostPerHour = 30;
  static constexpr double kCostPerKm = 0.3;
  /// Where gaps stretch, a visit pays more than a whole shift costs, so none is skipped to save
  /// money.
  static constexpr int kStretchedPay = 500;

  /// Guesses the crews and the depot from a table of sites, and returns those guesses in words.
  std::vector<std::string> guess_from(const service::TableDraft& sites, bool has_kilometres);
  [[nodiscard]] std::string yaml() const;

  std::string depot = "depot";
  std::string added_depot;  ///< If the table has no depot, this is the YAML of a site to add.
  std::vector<std::string> crews, skills;
  bool at_night = false;
  bool stretches = false;
};

/// Says why hard contracts could not all be kept, unless a quick rota keeps them.
std::optional<std::string> why_contracts_do_not_fit(RotaProblem problem);

}  // namespace rondo::rota
