#pragma once

#include <vector>

#include "core/repair/fleet.h"
#include "core/repair/grouping.h"

namespace rondo::repair {

/// A pool's assets share some crews. It is the whole fleet where crews are lent, and else one
/// group.
struct Pool {
  std::vector<int> assets;
  int crews = 1;
};

/// A repair that an agent may take or leave.
struct Offer {
  int asset = 0;
  int pool = 0;
  int output = 0;  ///< Which of the actor's outputs decides it, counted over all rows.
};

/// What an agent sees of one state.
struct View {
  std::vector<float> rows;     ///< The actor's inputs.
  std::vector<float> priors;   ///< One is added to each of the actor's outputs.
  std::vector<Offer> offers;   ///< They are decided in this order.
  std::vector<float> summary;  ///< The critic's inputs.
  float steps_left = 0;        ///< A rough value of the state, which the critic corrects.
};

/// Turns a fleet's states into views.
class Observer {
 public:
  struct Shape {
    int row = 0;
    int outputs = 0;  ///< The number of outputs for each row.
    int summary = 0;
  };

  Observer(const Fleet& fleet, std::vector<Pool> pools) : fleet_(fleet), pools_(std::move(pools)) {}
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  [[nodiscard]] virtual Shape shape() const = 0;
  /// Replaces what `view` holds.
  virtual void observe(const FleetState& state, View& view) const = 0;

  [[nodiscard]] const Fleet& fleet() const { return fleet_; }
  [[nodiscard]] const std::vector<Pool>& pools() const { return pools_; }

  /// Goes through the offers, and returns the assets for which `wanted(offer)` is true. A repair
  /// that the budget or the crews forbid is masked, so `wanted` is not asked about it.
  template <typename Wanted>
  [[nodiscard]] std::vector<int> dispatch(const View& view, double budget, Wanted wanted) const {
    std::vector<int> repair;
    std::vector<int> busy(pools_.size());
    double spent = 0;
    for (const Offer& offer : view.offers) {
      const double cost = fleet_.assets[offer.asset].cost;
      if (busy[offer.pool] == pools_[offer.pool].crews || spent + cost > budget || !wanted(offer))
        continue;
      ++busy[offer.pool];
      spent += cost;
      repair.push_back(offer.asset);
    }
    return repair;
  }

 private:
  const Fleet& fleet_;
  std::vector<Pool> pools_;
};

/// Returns the pool of every asset and every crew.
Pool whole_pool(const Fleet& fleet);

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
