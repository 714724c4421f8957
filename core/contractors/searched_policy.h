#pragma once

#include <optional>
#include <vector>

#include "core/contractors/forecast.h"
#include "core/contractors/regret_search.h"

namespace rondo::contractors {

/// The best policy and the payments of a group whose joint states are too many for tables. It
/// searches for each decision when that is asked for. Its calls throw `RegretSearch::Stopped` at a
/// limit.
class SearchedPolicy {
 public:
  SearchedPolicy(const Works& works, std::vector<int> members, const SolverLimits& limits);

  /// Finds the welfare and the forecast, and then frees all but what is worth storing.
  void solve(const SolverLimits& limits);
  void save(Checkpoint& checkpoint) const { search_.save(checkpoint); }
  void load(const Checkpoint& checkpoint);

  [[nodiscard]] double bytes() const { return search_.bytes(); }
  double welfare();
  void add_forecast(Forecast& forecast);
  /// Writes the members' activities and payments. Returns false if that passes the memory limit.
  bool decide(int period, const std::vector<int>& states, Decision& decision);

 private:
  [[nodiscard]] RegretSearch::Key start() const;
  [[nodiscard]] Forecast follow();
  KeyTable follow_step(int period, int step, const KeyTable& chances, Forecast& forecast);
  void book_losses_without(int period, const KeyTable& chances, Forecast& forecast);
  /// Makes the best choice at a step, and takes its costs off the payments with this weight.
  RegretModel::Edge choose(int step, RegretSearch::Key key, double chance,
                           std::vector<double>& payments);

  const Works& works_;
  RegretSearch search_;
  SolverLimits for_decisions_;
  std::optional<Forecast> forecast_;
};

}  // namespace rondo::contractors
