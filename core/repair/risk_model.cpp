#include "core/repair/risk_model.h"

#include <Eigen/Core>
#include <cmath>
#include <numeric>
#include <span>

#include "core/run/parallel.h"

namespace rondo::repair {
namespace {

/// However ample the budget, a risk this much below the usual price is not worth a repair.
constexpr double kDeepestDiscount = 12;

/// The forecast takes so many assets at once.
constexpr size_t kLanes = 4;
using Lanes = Eigen::Array<float, kLanes, 1>;

double cost_grain(const Fleet& fleet) {
  constexpr double kFinest = 1e-6;
  std::int64_t grains = 0;
  for (const Asset& asset : fleet.assets)
    grains = std::gcd(grains, std::llround(std::min(asset.cost, 1e12) / kFinest));
  return static_cast<double>(std::max<std::int64_t>(1, grains)) * kFinest;
}

float safe_log(double value) { return static_cast<float>(std::log(std::max(value, 1e-200))); }

}  // namespace

RiskModel::RiskModel(const Fleet& fleet, RiskTuning tuning)
    : fleet_(fleet),
      tuning_(tuning),
      standings_(fleet.size()),
      pace_(fleet.size()),
      cost_grain_(cost_grain(fleet)) {
  for (const Asset& asset : fleet.assets) mean_cost_ += asset.cost / fleet.size();
  if (mean_cost_ == 0) mean_cost_ = 1;
  for (const Asset& asset : fleet.assets)
    cost_.push_back(static_cast<float>(std::max(asset.cost / mean_cost_, 1e-3)));
  parallel_for(fleet.size(), [&](std::int64_t asset) { rank(static_cast<int>(asset)); });

  double least_spending = 0;
  for (int asset = 0; asset < fleet.size(); ++asset)
    least_spending += cost_[asset] / standings_[asset][kNew].life;
  const double in_store = fleet.budget / mean_cost_ + fleet.size() / 2.0;
  const double halfway = std::min(in_store, least_spending * fleet.horizon) / 2;
  parallel_for(fleet.size(), [&](std::int64_t asset) {
    set_cycle(static_cast<int>(asset), -std::log(halfway) - tuning.caution);
  });
  for (int asset = 0; asset < fleet.size(); ++asset) spending_ += cost_[asset] * pace_[asset];
  // Assets that cost nothing fill the last vector, which is quicker than a scalar remainder.
  cost_.resize((cost_.size() + kLanes - 1) / kLanes * kLanes);
  pace_.resize(cost_.size());
}

// Whittle's index. Repairing from condition c down gives cycles of T steps that gather a risk of R.
// At the price risk(c) * T - R, one more step at c neither gains nor loses.
void RiskModel::rank(int asset) {
  const Wear& wear = fleet_.assets[asset].wear;
  const ByCondition<double> risk = wear.discounted_failure(tuning_.delay);
  const ByCondition<double> spent = wear.steps_spent();
  const ByCondition<double> life = wear.steps_down_to(0);
  double steps = 1;
  double gathered = 0;
  for (int condition = kNew; condition >= 0; --condition) {
    const double at_risk = risk[condition];
    standings_[asset][condition] = {
        .urgency = safe_log(std::max(at_risk, at_risk * steps - gathered) / cost_[asset]),
        .log_hazard = safe_log(wear.hazard(condition) * steps / cost_[asset]),
        .life = static_cast<float>(life[condition])};
    steps += spent[condition];
    gathered += spent[condition] * at_risk;
  }
}

void RiskModel::set_cycle(int asset, double log_price) {
  ByCondition<Standing>& standings = standings_[asset];
  int threshold = 0;
  while (threshold < kNew && standings[threshold + 1].urgency > log_price) ++threshold;
  const ByCondition<double> due = fleet_.assets[asset].wear.steps_down_to(threshold);
  for (int condition = 0; condition <= kNew; ++condition) {
    Standing& standing = standings[condition];
    standing.due = static_cast<float>(due[condition]);
    for (size_t ahead = 0; ahead < kStepsAhead.size(); ++ahead)
      standing.due_within[ahead] = std::clamp(kStepsAhead[ahead] - standing.due, 0.0F, 1.0F);
  }
  pace_[asset] = 1 / (1 + standings[kNew].due);
}

RiskModel::Forecast RiskModel::forecast(const FleetState& state) const {
  thread_local std::vector<float> scratch;
  scratch.assign(cost_.size(), 0);
  const std::span due(scratch);
  for (int asset = 0; asset < fleet_.size(); ++asset)
    due[asset] = standings_[asset][state.conditions[asset]].due;
  // An asset's first repair falls around its due date, and the later ones at its pace.
  const auto needed_for = [&](double steps) -> double {
    Lanes sum = Lanes::Zero();
    for (size_t first = 0; first < due.size(); first += kLanes) {
      const Lanes its_due = Lanes::Map(&due[first]);
      const Lanes overdue = static_cast<float>(steps) - its_due;
      const Lanes first_repair = (overdue / (2 + its_due * 0.5F) + 0.5F).max(0).min(1);
      const Lanes later = (overdue * Lanes::Map(&pace_[first]) - 0.5F).max(0);
      sum += Lanes::Map(&cost_[first]) * (first_repair + later);
    }
    return sum.sum();
  };
  // The fleet lasts until the first repair that it cannot pay for.
  const double usable = std::floor(state.budget / cost_grain_ + 1e-9) * cost_grain_;
  const double budget = usable / mean_cost_ + 0.5;
  double high = fleet_.horizon - state.step;
  double needed_high = needed_for(high);
  Forecast forecast{high, std::log(budget / std::max(0.5, needed_high))};
  if (needed_high > budget) {
    double low = -1;
    double needed_low = 0;
    while (high - low > 1 + high / 8) {
      const double middle = (low + high) / 2;
      const double needed = needed_for(middle);
      (needed > budget ? high : low) = middle;
      (needed > budget ? needed_high : needed_low) = needed;
    }
    const double share = (budget - needed_low) / (needed_high - needed_low);
    forecast.steps_left = std::max(0.0, std::lerp(low, high, share));
  }
  // A failure now loses the steps that are left, and a unit of budget buys 1 / spending of them.
  const double discount =
      std::clamp(tuning_.generosity * forecast.log_cover, 0.0, kDeepestDiscount);
  forecast.log_price =
      -std::log(spending_ * (forecast.steps_left + 1)) - tuning_.caution - discount;
  return forecast;
}

}  // namespace rondo::repair
