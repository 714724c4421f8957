#include "core/repair/split_observer.h"

#include "core/graph/counting.h"

namespace rondo::repair {
namespace {

std::vector<Pool> pools_with_shares(const Fleet& fleet, const Groups& groups) {
  std::vector<Pool> pools;
  for (const std::vector<int>& group : groups)
    pools.push_back({group, 1, static_cast<double>(group.size()) / fleet.size()});
  return pools;
}

}  // namespace

SplitObserver::SplitObserver(const Fleet& fleet, const Groups& groups, ViewRecipe recipe)
    : Observer(fleet, pools_with_shares(fleet, groups)) {
  recipe.sharing = Sharing::kAll;
  for (const std::vector<int>& group : groups) {
    const Fleet& own = groups_.emplace_back(part_of(fleet, group, 1));
    observers_.push_back(make_observer(own, {numbers_below(own.size())}, recipe));
  }
}

void SplitObserver::observe(const FleetState& state, View& view) const {
  thread_local View part;
  thread_local FleetState own;
  view.rows.clear();
  view.priors.clear();
  view.offers.clear();
  for (int pool = 0; pool < std::ssize(pools()); ++pool) {
    const std::vector<int>& assets = pools()[pool].assets;
    own.step = state.step;
    own.budget = budget_of(pool, state);
    own.conditions.resize(assets.size());
    std::ranges::transform(assets, own.conditions.begin(),
                           [&](int asset) { return state.conditions[asset]; });
    observers_[pool]->observe(own, part);
    for (const Offer& offer : part.offers)
      view.offers.push_back(
          {assets[offer.asset], pool, static_cast<int>(view.priors.size()) + offer.output});
    view.rows.insert(view.rows.end(), part.rows.begin(), part.rows.end());
    view.priors.insert(view.priors.end(), part.priors.begin(), part.priors.end());
    view.by_odds = part.by_odds;
    // The fleet ends with its weakest group.
    if (pool > 0 && part.steps_left >= view.steps_left) continue;
    view.steps_left = part.steps_left;
    view.summary = part.summary;
  }
}

}  // namespace rondo::repair
