#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "core/repair/view_recipe.h"

namespace rondo::repair {

/// The paper's split (Section 4.1): each group is a fleet of its own, with one crew and a share of
/// the budget by its size. The view joins those of all groups.
class SplitObserver : public Observer {
 public:
  /// `recipe` says how each group is seen.
  SplitObserver(const Fleet& fleet, const Groups& groups, ViewRecipe recipe);

  [[nodiscard]] Shape shape() const override { return observers_.front()->shape(); }
  void observe(const FleetState& state, View& view) const override;

 private:
  std::deque<Fleet> groups_;
  std::vector<std::unique_ptr<Observer>> observers_;
};

}  // namespace rondo::repair
