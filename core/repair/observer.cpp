#include "core/repair/observer.h"

#include <cmath>

#include "core/graph/counting.h"

namespace rondo::repair {

Pool whole_pool(const Fleet& fleet) { return {numbers_below(fleet.size()), fleet.crews}; }

std::vector<Pool> pools_of(const Fleet& fleet, const Groups& groups, bool lending) {
  if (lending) return {whole_pool(fleet)};
  std::vector<Pool> pools;
  for (const std::vector<int>& group : groups) pools.push_back({group, 1});
  return pools;
}

void offer_worst_first(const FleetState& state, int threshold, View& view) {
  view.offers.clear();
  view.by_odds = false;
  for (int asset = 0; asset < std::ssize(state.conditions); ++asset) {
    if (state.conditions[asset] <= threshold) view.offers.push_back({asset, 0, asset});
  }
  std::ranges::sort(view.offers, {}, [&](const Offer& offer) {
    return state.conditions[offer.asset] * kMostAssets + offer.asset;
  });
}

Observer::Shape PlainObserver::shape() const {
  return {fleet().size() + 2, fleet().size(), fleet().size() + 2};
}

void PlainObserver::observe(const FleetState& state, View& view) const {
  view.rows.clear();
  for (const int condition : state.conditions)
    view.rows.push_back(static_cast<float>(4.0 * condition / kNew - 2));
  view.steps_left = static_cast<float>(fleet().horizon - state.step);
  view.rows.push_back(view.steps_left / static_cast<float>(fleet().horizon));
  view.rows.push_back(static_cast<float>(fleet().budget > 0 ? state.budget / fleet().budget : 0));
  view.summary = view.rows;
  view.priors.assign(fleet().size(), kFirstOdds);
  offer_worst_first(state, kNew, view);
}

}  // namespace rondo::repair
