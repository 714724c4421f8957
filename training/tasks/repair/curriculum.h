#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "core/repair/fleet_range.h"
#include "core/repair/view_recipe.h"
#include "training/tasks/repair/rollout.h"

namespace rondo::repair {

/// What the meta agent practises on (the paper's Section 4.2), and what it is examined on.
///
/// With a range, it meets new fleets from that in every update, and is examined on others from it.
/// Without one, it practises on the fleet itself, and on teams of its groups from part of one group
/// upwards, with budgets around their share by size. Where groups share nothing, it practises on
/// single groups either way.
class Curriculum {
 public:
  Curriculum(const Fleet& fleet, const Groups& groups, const ViewRecipe& recipe,
             std::optional<FleetRange> range, Random random);

  /// Gives the exercises of one update. They hold until the next call.
  [[nodiscard]] std::vector<Exercise> draw(Random& random);
  /// Gives the fleets of every exam.
  [[nodiscard]] std::vector<const Observer*> exam() const;

 private:
  /// Fleets, each with its observer.
  class Fleets {
   public:
    const Observer& add(Fleet fleet, const Groups& groups, const ViewRecipe& recipe);
    [[nodiscard]] const Observer& at(size_t number) const { return *observers_[number]; }
    [[nodiscard]] size_t size() const { return observers_.size(); }

   private:
    std::deque<Fleet> fleets_;
    std::vector<std::unique_ptr<Observer>> observers_;
  };

  void add_teams(const Fleet& fleet, Groups groups, Random random);
  [[nodiscard]] bool on_groups_alone() const { return recipe_.sharing == Sharing::kNothing; }

  ViewRecipe recipe_;
  std::optional<FleetRange> range_;
  int horizon_;
  Fleets examined_, practised_;
};

}  // namespace rondo::repair
