#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/repair/opportunistic.h"
#include "core/repair/report.h"
#include "core/repair/tuning.h"

namespace rondo::repair {

/// The rules that repair past some limits, each with the search for its best limits. Every fleet
/// has `worst_first`. One with a set-up cost or banks also has `opportunistic`, and one with spares
/// `without_spares`.
class ThresholdRules {
 public:
  using Merit = std::function<double(const RepairPolicy&)>;

  /// The fleet must outlive the rules and their policies.
  explicit ThresholdRules(const Fleet& fleet);

  /// Each tries the next limits of its rules, and returns whether any had some left to try.
  bool tune_worst_first(const Merit& merit);
  bool tune_opportunistic(const Merit& merit);

  [[nodiscard]] bool has_spares() const { return without_spares_.has_value(); }
  /// Says which of the two opportunistic rules has done better so far.
  [[nodiscard]] Spares best_use_of_spares() const;
  [[nodiscard]] int worst_first_threshold() const { return worst_first_.best().front(); }
  [[nodiscard]] std::vector<Baseline> opportunistic_baselines() const;

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);

 private:
  const Fleet& fleet_;
  Tuner worst_first_ = threshold_tuner();
  Tuner opportunistic_ = opportunistic_tuner();
  std::optional<Tuner> without_spares_;
};

}  // namespace rondo::repair
