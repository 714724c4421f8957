#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/repair/fleet.h"

namespace rondo::repair {

/// The best policy of a tiny fleet, by backward induction over the steps, the budget and every
/// asset's condition.
class ExactRepair {
 public:
  explicit ExactRepair(const Fleet& fleet);

  /// The reason is empty if the fleet is small enough. It is known before solving.
  [[nodiscard]] std::string why_too_large() const;

  /// Returns false if `go_on`, which is told the fraction done, says to stop.
  bool solve(const std::function<bool(double)>& go_on);

  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] std::vector<int> best_repair(const FleetState& state) const;

 private:
  /// A number for each combination of conditions from 0 to 100. The last asset's changes fastest.
  using Grid = std::vector<double>;

  struct Action {
    std::vector<int> repair;
    double cost = 0;
  };

  void list_actions();
  void list_budgets();
  /// The largest of `budgets_` that this much can pay.
  [[nodiscard]] int level_of(double budget) const;
  [[nodiscard]] size_t cell_of(const FleetState& state) const;
  [[nodiscard]] Grid back_up(const std::vector<Grid>& later, int level,
                             std::uint8_t* choices) const;

  const Fleet& fleet_;
  size_t cells_ = 1;
  std::vector<Action> actions_;        ///< Those with fewer repairs come first.
  std::vector<double> budgets_;        ///< Every sum of costs that matters, rising from 0.
  bool ample_ = false;                 ///< The budget could pay for any repairs at every step.
  std::vector<std::uint8_t> choices_;  ///< An action for each step, budget and cell.
  double value_ = 0;
};

}  // namespace rondo::repair
