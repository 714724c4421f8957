#pragma once

#include <deque>
#include <vector>

#include "core/repair/group_observer.h"
#include "training/tasks/repair/rollout.h"

namespace rondo::repair {

/// What the meta agent practises on (the paper's Section 4.2): the fleet itself, and teams of its
/// groups, from part of one group upwards, with budgets around their share by size.
class Curriculum {
 public:
  Curriculum(const Fleet& fleet, const Groups& groups, bool lending, RiskTuning tuning,
             Random random);

  [[nodiscard]] const GroupObserver& whole_fleet() const { return observers_.front(); }
  /// The exercises of one update.
  [[nodiscard]] std::vector<Exercise> draw(Random& random) const;

 private:
  std::deque<Fleet> teams_;
  std::deque<GroupObserver> observers_;  ///< The whole fleet's comes first.
};

}  // namespace rondo::repair
