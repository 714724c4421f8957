#include "core/repair/observer.h"

#include <array>
#include <numeric>

#include "core/graph/counting.h"

namespace rondo::repair {

Observer::Observer(const Fleet& fleet, std::vector<Pool> pools)
    : fleet_(fleet), pools_(std::move(pools)) {
  for (const Asset& asset : fleet.assets) costs_.push_back(asset.cost);
}

Pool whole_pool(const Fleet& fleet) { return {numbers_below(fleet.size()), fleet.crews}; }

std::vector<Pool> pools_of(const Fleet& fleet, const Groups& groups, bool lending) {
  if (lending) return {whole_pool(fleet)};
  std::vector<Pool> pools;
  for (const std::vector<int>& group : groups) pools.push_back({group, 1});
  return pools;
}

void offer_worst_first(const FleetState& state, int threshold, View& view) {
  // Conditions are few, so a counting sort is several times as quick as a comparing one.
  std::array<int, kNew + 2> places{};
  for (const int condition : state.conditions) ++places[condition + 1];
  std::partial_sum(places.begin(), places.end(), places.begin());
  const int offered = places[std::clamp(threshold + 1, 0, kNew + 1)];
  view.by_odds = false;
  view.offers.resize(state.conditions.size());
  for (int asset = 0; asset < std::ssize(state.conditions); ++asset)
    view.offers[places[state.conditions[asset]]++] = {asset, 0, asset};
  view.offers.resize(offered);
}

Observer::Shape PlainObserver::shape() const {
  return {fleet().size() + 2, fleet().size(), fleet().size() + 2};
}

void PlainObserver::observe(const FleetState& state, View& view) const {
  view.rows.resize(state.conditions.size());
  std::ranges::transform(state.conditions, view.rows.begin(), [](int condition) {
    return static_cast<float>(4 * condition - 2 * kNew) / kNew;
  });
  view.steps_left = static_cast<float>(fleet().horizon - state.step);
  view.rows.push_back(view.steps_left / static_cast<float>(fleet().horizon));
  view.rows.push_back(static_cast<float>(fleet().budget > 0 ? state.budget / fleet().budget : 0));
  view.summary = view.rows;
  view.priors.assign(fleet().size(), kFirstOdds);
  offer_worst_first(state, kNew, view);
}

}  // namespace rondo::repair
