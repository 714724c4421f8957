#include "core/repair/read_fleet.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/config/names.h"
#include "core/repair/read_assets.h"

namespace rondo::repair {
namespace {

/// Drops are whole, so an asset in condition 72.3 fails exactly when one in 73 does.
int read_condition(const Setting& condition) {
  return static_cast<int>(std::ceil(condition.number(0, kNew)));
}

constexpr std::string_view kOnlyInAProgramme =
    "applies only to a programme; add \"objective: good_time\", or remove it";

/// The survival objective has one wear at every condition, repairs to 100, and one budget.
void expect_survival(const Setting& root) {
  if (root["objective"].given() && root["objective"].choice({"survival", "good_time"}) != 0)
    root["objective"].reject("this is a programme, and not a fleet that must survive");
  for (const char* key : {"step_budget", "carry_over", "good", "fails_below", "failure_penalty",
                          "wear", "restores", "first_year"}) {
    if (root[key].given()) root[key].fail(kOnlyInAProgramme);
  }
}

Asset read_asset(const Setting& keys) {
  for (const char* key : {"weight", "restores", "replacement_cost"}) {
    if (keys[key].given()) keys[key].fail(kOnlyInAProgramme);
  }
  if (keys["wear"].is_map() && keys["wear"]["bands"].given())
    keys["wear"]["bands"].fail(kOnlyInAProgramme);
  return {"", read_wear(keys), keys["condition"].given() ? read_condition(keys["condition"]) : kNew,
          keys["cost"].given() ? keys["cost"].not_negative() : 1};
}

std::vector<Bank> read_banks(const Setting& list, const Fleet& fleet) {
  const Names assets(fleet.assets, "asset");
  std::vector<bool> taken(fleet.size());
  std::vector<Bank> banks;
  for (const Setting& item : list.items()) {
    if (!item.is_map()) item.reject("each bank is a map, such as {assets: [a, b, c], needs: 2}");
    item.allow({"assets", "needs"});
    Bank& bank = banks.emplace_back();
    for (const Setting& id : item["assets"].items()) {
      bank.assets.push_back(assets(id));
      if (taken[bank.assets.back()]) id.reject("this asset is in a bank already; keep it in one");
      taken[bank.assets.back()] = true;
    }
    if (bank.assets.empty() || bank.assets.size() > kLargestBank)
      item["assets"].reject(fmt::format("a bank has from 1 to {} assets", kLargestBank));
    bank.needs = static_cast<int>(item["needs"].whole(1, std::ssize(bank.assets)));
  }
  return banks;
}

}  // namespace

Fleet read_fleet(Config& config) {
  const Setting root = config.root();
  expect_survival(root);
  Faults faults;
  faults.attempt([&] {
    root.allow({"problem", "horizon", "budget", "crews", "lending", "risk_aversion", "from",
                "objective", "assets", "setup_cost", "banks", "agent", "training", "ppo",
                "baselines"});
  });
  Fleet fleet;
  faults.attempt(
      [&] { fleet.horizon = static_cast<int>(root["horizon"].whole(1, kLongestFleetHorizon)); });
  faults.attempt([&] { fleet.budget = root["budget"].not_negative(); });
  faults.attempt([&] { fleet.crews = root["crews"].count_or(1, 1, 1'000'000'000); });
  faults.attempt([&] {
    EntryKind kind = asset_kind();
    kind.try_out = read_asset;
    for (const Entry& entry : gather_entries(config, kind, faults)) {
      if (!faults.attempt([&] { fleet.assets.push_back(read_asset(entry.setting())); })) continue;
      fleet.assets.back().id = entry.id;
      faults.attempt([&] { fleet.assets.back().notes = read_notes(entry); });
    }
  });
  if (root["setup_cost"].given())
    faults.attempt([&] { fleet.setup_cost = root["setup_cost"].not_negative(); });
  faults.raise();
  if (root["banks"].given()) fleet.banks = read_banks(root["banks"], fleet);
  fleet.crews = std::min(fleet.size(), fleet.crews);
  if (std::int64_t{fleet.size()} * fleet.horizon > kMostAssetSteps) {
    root["horizon"].reject(fmt::format("with {} assets it can be at most {}; use longer steps",
                                       fleet.size(), kMostAssetSteps / fleet.size()));
  }
  return fleet;
}

FleetState read_fleet_state(const Setting& line, const Fleet& fleet) {
  FleetState state;
  state.step = static_cast<int>(line["step"].whole(0, fleet.horizon - 1));
  state.budget = line["budget"].not_negative();
  std::vector<std::string> ids;
  ids.reserve(fleet.assets.size());
  for (const Asset& asset : fleet.assets) ids.push_back(asset.id);
  for (const Setting& condition : conditions_in_order(line["conditions"], ids))
    state.conditions.push_back(read_condition(condition));
  if (!line["group_budgets"].given()) return state;
  for (const Setting& budget :
       line["group_budgets"].items(fleet.crews, "a list with the budget of each crew's group"))
    state.group_budgets.push_back(budget.not_negative());
  return state;
}

}  // namespace rondo::repair
