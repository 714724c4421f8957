#pragma once

#include <vector>

#include "core/repair/observer.h"

namespace rondo::repair {

/// The view of an agent that learns from nothing. Every asset has a row, with facts about its wear,
/// its crews' other assets, the budget and the time. No price, threshold or ranking is among them,
/// and the agent's own odds decide which asset a crew takes first. Nothing in a row depends on
/// which fleet it is from. A row's second output is for a repair that joins another, whose set-up
/// it shares.
class BareObserver : public Observer {
 public:
  static constexpr Shape kShape{.row = 24, .outputs = 2, .summary = 16};

  BareObserver(const Fleet& fleet, std::vector<Pool> pools);

  [[nodiscard]] Shape shape() const override { return kShape; }
  void observe(const FleetState& state, View& view) const override;

 private:
  /// What its wear says of one asset in one condition, if it is left alone.
  struct Facts {
    float life = 0;   ///< This is the expected steps until it fails.
    float stock = 0;  ///< This is its cost, times the share of a new asset's life that it has left.
    /// These go into its row as they are.
    std::array<float, 6> features{};
  };

  struct Backlog;

  /// What stands between an asset's failure and the fleet's. An asset in no bank is one by itself.
  struct Cover {
    float life =
        0;  ///< With no repairs, this is the life of the asset whose failure ends its bank.
    std::array<float, 3> features{};
  };

  void find_covers(const FleetState& state, std::vector<Cover>& covers) const;
  [[nodiscard]] Backlog backlog_of(const Pool& pool, const FleetState& state,
                                   const std::vector<Cover>& covers) const;

  std::vector<ByCondition<Facts>> facts_;
  double mean_cost_ = 1;
  double spending_ = 0;  ///< It would cost this in a step to repair each asset just as it fails.
};

}  // namespace rondo::repair
