#include "core/repair/opportunistic.h"

#include <cmath>
#include <memory>

#include "core/repair/observer.h"

namespace rondo::repair {
namespace {

class Opportunist : public Observer {
 public:
  Opportunist(const Fleet& fleet, const std::vector<int>& point, Spares spares)
      : Observer(fleet, {whole_pool(fleet)}),
        has_banks_(spares == Spares::kKept),
        assets_(has_banks_ ? pools().front().assets : needed_assets(fleet)),
        banks_(banks_of_assets(fleet)),
        most_hazard_(std::exp(-kLogHazardInAUnit * point.at(0))),
        least_life_(kStepsInAUnit * point.at(1)),
        least_life_in_a_bank_(kStepsInAUnit * point.at(2)) {
    for (const Asset& asset : fleet.assets) lives_.push_back(asset.wear.steps_down_to(0));
  }

  [[nodiscard]] Shape shape() const override { return {}; }

  void observe(const FleetState& state, View& view) const override {
    const auto life = [&](int asset) { return lives_[asset][state.conditions[asset]]; };
    // Each has its hazard, and the asset to repair.
    std::vector<std::pair<double, int>> due;
    std::vector<int> worn;
    for (const Bank& bank : has_banks_ ? fleet().banks : std::span<const Bank>())
      due.emplace_back(BankStanding(fleet(), bank, state).hazard,
                       std::ranges::min(bank.assets, {}, life));
    for (const int asset : assets_) {
      const bool alone = !has_banks_ || banks_[asset] == kNoBank;
      if (alone)
        due.emplace_back(fleet().assets[asset].wear.hazard(state.conditions[asset]), asset);
      // An asset that will see the horizon out needs no repair ahead of time.
      if (life(asset) < std::min<double>(alone ? least_life_ : least_life_in_a_bank_,
                                         fleet().horizon - state.step + kSpareSteps))
        worn.push_back(asset);
    }
    std::erase_if(due, [&](const auto& one) { return one.first <= most_hazard_; });
    std::ranges::sort(due, std::greater());
    std::ranges::stable_sort(worn, {}, life);
    view.offers.clear();
    for (const auto& one : due) view.offers.push_back({one.second});
    for (const int asset : worn) view.offers.push_back({.asset = asset, .joins = true});
  }

 private:
  static constexpr double kLogHazardInAUnit = 0.35;
  static constexpr double kStepsInAUnit = 0.5;
  static constexpr int kSpareSteps = 3;

  bool has_banks_;
  std::vector<int> assets_;  ///< These are the ones that it looks after.
  std::vector<int> banks_;
  std::vector<ByCondition<double>> lives_;
  double most_hazard_, least_life_, least_life_in_a_bank_;
};

}  // namespace

RepairPolicy opportunistic(const Fleet& fleet, const std::vector<int>& point, Spares spares) {
  return
      [rule = std::make_shared<Opportunist>(fleet, point, spares)](std::span<Trial* const> trials) {
        View view;
        for (Trial* trial : trials) {
          rule->observe(trial->state, view);
          trial->repair = rule->dispatch(view, trial->state, [](const Offer&) { return true; });
        }
      };
}

Tuner opportunistic_tuner() { return {{16, 8, 4}, 4, 2 * kNew}; }

}  // namespace rondo::repair
