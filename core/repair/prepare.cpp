#include "core/repair/prepare.h"

#include <algorithm>
#include <set>

#include "core/io/field_faults.h"

namespace rondo::repair {

Fleet prepared(Fleet fleet) {
  FieldFaults faults;
  faults.require_within("the size of assets", fleet.size(), 1, kMostAssets);
  faults.require_within(
      "horizon", fleet.horizon, 1,
      std::min<std::int64_t>(kLongestFleetHorizon, kMostAssetSteps / std::max(1, fleet.size())));
  faults.require_amount("budget", fleet.budget);
  faults.require(fleet.crews >= 1, "crews", fleet.crews, "it must be 1 or more");
  faults.require_amount("setup_cost", fleet.setup_cost);
  std::set<int> banked;
  for (const Bank& bank : fleet.banks) {
    faults.require_within("the size of a bank", std::ssize(bank.assets), 1, kLargestBank);
    faults.require_within("a bank's needs", bank.needs, 1, std::ssize(bank.assets));
    for (const int asset : bank.assets) {
      faults.require_within("an asset of a bank", asset, 0, fleet.size() - 1);
      faults.require(banked.insert(asset).second, "an asset of a bank", asset,
                     "it is in one already");
    }
  }
  std::set<std::string_view> ids;
  for (const Asset& asset : fleet.assets) {
    faults.look_at("asset", asset.id);
    faults.require(!asset.id.empty() && ids.insert(asset.id).second, "id",
                   asset.id.empty() ? "empty" : "taken", "give each asset its own");
    faults.require_within("condition", asset.condition, 0, kNew);
    faults.require_amount("cost", asset.cost);
    faults.require_amount("the mean of wear", asset.wear.mean());
  }
  faults.raise();
  fleet.crews = std::min(fleet.size(), fleet.crews);
  return fleet;
}

}  // namespace rondo::repair
