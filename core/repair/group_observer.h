#pragma once

#include <vector>

#include "core/repair/observer.h"
#include "core/repair/risk_model.h"

namespace rondo::repair {

/// The meta agent's view: a row for each of the most urgent assets. Nothing in a row depends on
/// which fleet it is from, so one actor serves groups of any size, wear and budget. The priors are
/// the risk rule's verdicts.
class GroupObserver : public Observer {
 public:
  static constexpr Shape kShape{.row = 21, .outputs = 1, .summary = 14};

  /// With `lending`, a crew that has nothing as urgent in its own group helps another.
  GroupObserver(const Fleet& fleet, const Groups& groups, bool lending, RiskTuning tuning);

  [[nodiscard]] Shape shape() const override { return kShape; }
  void observe(const FleetState& state, View& view) const override;

 private:
  struct Queue;

  void line_up(const Pool& pool, const FleetState& state, double log_price, Queue& queue) const;
  void fill_row(const Queue& queue, int rank, const FleetState& state,
                const RiskModel::Forecast& forecast, float* row) const;

  RiskModel risk_model_;
  std::vector<int> group_of_;
  /// For each group, its share of the assets over its share of the spending.
  std::vector<double> budget_share_;
  float size_feature_, crews_feature_;
};

}  // namespace rondo::repair
