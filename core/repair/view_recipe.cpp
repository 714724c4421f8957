#include "core/repair/view_recipe.h"

#include "core/repair/bare_observer.h"
#include "core/repair/group_observer.h"
#include "core/repair/split_observer.h"

namespace rondo::repair {

Observer::Shape shape_for(Prior prior) {
  return prior == Prior::kRule ? GroupObserver::kShape : BareObserver::kShape;
}

std::unique_ptr<Observer> make_observer(const Fleet& fleet, const Groups& groups,
                                        const ViewRecipe& recipe) {
  if (recipe.sharing == Sharing::kNothing)
    return std::make_unique<SplitObserver>(fleet, groups, recipe);
  const bool lending = recipe.sharing == Sharing::kAll;
  if (recipe.prior == Prior::kRule)
    return std::make_unique<GroupObserver>(fleet, groups, lending, recipe.tuning);
  std::vector<Pool> pools = pools_of(fleet, groups, lending);
  if (recipe.spares == Spares::kGivenUp) {
    const std::vector<int> needed = needed_assets(fleet);
    for (Pool& pool : pools)
      std::erase_if(pool.assets,
                    [&](int asset) { return !std::ranges::binary_search(needed, asset); });
  }
  return std::make_unique<BareObserver>(fleet, std::move(pools));
}

Fleet part_of(const Fleet& fleet, const std::vector<int>& assets, int crews) {
  Fleet part{.horizon = fleet.horizon, .crews = crews};
  for (const int asset : assets) part.assets.push_back(fleet.assets[asset]);
  part.budget = fleet.budget * part.size() / fleet.size();
  return part;
}

}  // namespace rondo::repair
