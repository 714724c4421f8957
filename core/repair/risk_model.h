#pragma once

#include <vector>

#include "core/repair/fleet.h"

namespace rondo::repair {

/// The three numbers of the risk rule that are tuned to a fleet. docs/repair.md derives the rule.
struct RiskTuning {
  double caution = 0;      ///< It is added to the logarithm of every risk.
  double delay = 0.01;     ///< The chance that a repair which is put off must wait a step more.
  double generosity = 15;  ///< How fast the price of a repair falls when the budget is ample.
};

/// The spans over which the coming repairs are counted.
constexpr std::array<float, 3> kStepsAhead = {1.5, 3, 6};

/// What wear alone says about a fleet: how urgent each repair is, and how far the budget will go.
class RiskModel {
 public:
  RiskModel(const Fleet& fleet, RiskTuning tuning);

  /// What is known of one asset in one condition.
  struct Standing {
    float urgency = 0;     ///< The logarithm of the highest price at which a repair pays.
    float log_hazard = 0;  ///< The same measure for this step's risk alone.
    float due = 0;         ///< The expected steps until a repair is due, at the usual price.
    float life = 0;        ///< The expected steps until it fails.
    /// Whether a repair is due within each span, from 0 for no to 1 for yes.
    std::array<float, kStepsAhead.size()> due_within{};
  };

  struct Forecast {
    double steps_left = 0;  ///< The steps until the budget or the horizon ends.
    /// The logarithm of the budget over what it would take to reach the horizon.
    double log_cover = 0;
    double log_price = 0;  ///< The rule repairs what is more urgent than this.
  };

  [[nodiscard]] const Standing& standing(int asset, int condition) const {
    return standings_[asset][condition];
  }
  /// The expected steps from one repair to the next.
  [[nodiscard]] float cycle(int asset) const { return 1 / pace_[asset]; }
  /// The expected spending in a step, in mean costs.
  [[nodiscard]] double spending() const { return spending_; }
  [[nodiscard]] double mean_cost() const { return mean_cost_; }

  [[nodiscard]] Forecast forecast(const FleetState& state) const;

 private:
  void rank(int asset);
  void set_cycle(int asset, double log_price);

  const Fleet& fleet_;
  RiskTuning tuning_;
  std::vector<ByCondition<Standing>> standings_;
  std::vector<float> cost_, pace_;
  double mean_cost_ = 0;
  double spending_ = 0;
  double cost_grain_ = 0;  ///< Every cost is a multiple of this.
};

}  // namespace rondo::repair
