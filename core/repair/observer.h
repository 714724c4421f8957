#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "core/repair/fleet.h"
#include "core/repair/grouping.h"

namespace rondo::repair {

/// A pool's assets share some crews. It is the whole fleet where crews are lent, and else one
/// group.
struct Pool {
  std::vector<int> assets;
  int crews = 1;
  std::optional<double> budget_share;  ///< If it has this, it may spend no more of the budget.
};

/// A repair that an agent may take or leave.
struct Offer {
  int asset = 0;
  int pool = 0;
  int output = 0;      ///< Which of the actor's outputs decides it, counted over all rows.
  bool joins = false;  ///< Whether it stands only once another repair has paid the step's set-up.
  bool opens = false;  ///< Whether it stands only until then.
};

/// What an agent sees of one state.
struct View {
  std::vector<float> rows;     ///< The actor's inputs.
  std::vector<float> priors;   ///< One is added to each of the actor's outputs.
  std::vector<Offer> offers;   ///< They are decided in this order.
  std::vector<float> summary;  ///< The critic's inputs.
  float steps_left = 0;        ///< A rough value of the state, which the critic corrects.
  bool by_odds = false;  ///< Whether the offers are decided in the order of their odds instead.
};

/// At even odds, an agent without a rule would spend the whole budget in its first steps.
constexpr float kFirstOdds = -2.5;

/// Keeps a feature between -2 and 2 without losing its order.
inline float squashed(double value, double usual) {
  return static_cast<float>(2 * value / (usual + std::abs(value)));
}

/// Turns a fleet's states into views.
class Observer {
 public:
  struct Shape {
    int row = 0;
    int outputs = 0;  ///< The number of outputs for each row.
    int summary = 0;
  };

  Observer(const Fleet& fleet, std::vector<Pool> pools);
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  [[nodiscard]] virtual Shape shape() const = 0;
  /// Replaces what `view` holds.
  virtual void observe(const FleetState& state, View& view) const = 0;

  [[nodiscard]] const Fleet& fleet() const { return fleet_; }
  [[nodiscard]] const std::vector<Pool>& pools() const { return pools_; }
  [[nodiscard]] double cost_of(int asset) const { return costs_[asset]; }

  /// Gives what a pool may still spend.
  [[nodiscard]] double budget_of(int pool, const FleetState& state) const {
    if (!state.group_budgets.empty()) return state.group_budgets[pool];
    return state.budget * pools_[pool].budget_share.value_or(1);
  }

  /// Goes through the offers, and returns the assets for which `wanted(offer)` is true. A repair
  /// that the budget or the crews forbid is masked, so `wanted` is not asked about it. Groups with
  /// budgets of their own are charged at once, since the simulator knows only the whole.
  template <typename Wanted>
  [[nodiscard]] std::vector<int> dispatch(const View& view, FleetState& state,
                                          Wanted wanted) const {
    std::vector<double>& own = state.group_budgets;
    if (own.empty() && pools_.front().budget_share) {
      for (const Pool& pool : pools_) own.push_back(state.budget * pool.budget_share.value_or(1));
    }
    std::vector<int> repair;
    repair.reserve(std::min<size_t>(fleet_.crews, view.offers.size()));
    thread_local std::vector<int> scratch;
    scratch.resize(pools_.size());
    std::ranges::transform(pools_, scratch.begin(), &Pool::crews);
    const std::span idle_crews(scratch);
    const bool has_own = !own.empty();
    double spent = fleet_.setup_cost;
    for (const Offer& offer : view.offers) {
      if (offer.opens && !repair.empty()) continue;
      if (offer.joins && (repair.empty() || std::ranges::count(repair, offer.asset) > 0)) continue;
      const double cost = costs_[offer.asset];
      if (idle_crews[offer.pool] == 0 || spent + cost > state.budget ||
          (has_own && cost > own[offer.pool]) || !wanted(offer))
        continue;
      --idle_crews[offer.pool];
      spent += cost;
      if (has_own) own[offer.pool] -= cost;
      repair.push_back(offer.asset);
    }
    return repair;
  }

 private:
  const Fleet& fleet_;
  std::vector<Pool> pools_;
  std::vector<double> costs_;  ///< The assets' costs are copied here to be contiguous in the cache.
};

/// Returns the pool of every asset and every crew.
Pool whole_pool(const Fleet& fleet);
/// Returns that pool if crews are lent, and else one for each group.
std::vector<Pool> pools_of(const Fleet& fleet, const Groups& groups, bool lending);

/// The bare conditions, step and budget in one row, with an output for each asset: the view of the
/// paper's plain PPO. The worst assets are offered first.
class PlainObserver : public Observer {
 public:
  explicit PlainObserver(const Fleet& fleet) : Observer(fleet, {whole_pool(fleet)}) {}

  [[nodiscard]] Shape shape() const override;
  void observe(const FleetState& state, View& view) const override;
};

/// Offers the assets whose condition is `threshold` or less, the worst first.
void offer_worst_first(const FleetState& state, int threshold, View& view);

}  // namespace rondo::repair
