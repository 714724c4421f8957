#include "core/repair/read_fleet.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "core/io/config/names.h"

namespace rondo::repair {
namespace {

const EntryKind& asset_kind() {
  static const EntryKind kind{.noun = "asset",
                              .example = "{id: welder, wear: {weibull: {shape: 2, scale: 8}}}",
                              .most = kMostAssets,
                              .columns = {{"id", {"id", "asset id", "asset"}, Cells::kText},
                                          {"condition", {"condition"}, Cells::kConditions},
                                          {"cost", {"cost", "repair cost"}},
                                          {"shape", {"shape", "weibull shape"}},
                                          {"scale", {"scale", "weibull scale"}},
                                          {"drops", {"drops"}, Cells::kText}},
                              .nested_key = "wear",
                              .flat_keys = {"shape", "scale", "drops"},
                              .flatten = [](const Setting& wear) {
                                return wear["weibull"].given() ? wear["weibull"].node().children
                                                               : std::vector<Node>();
                              }};
  return kind;
}

/// Drops are whole, so an asset in condition 72.3 fails exactly when one in 73 does.
int read_condition(const Setting& condition) {
  return static_cast<int>(std::ceil(condition.number(0, kNew)));
}

Wear read_drops(const Setting& drops) {
  const Node list = drops.as_list();
  std::vector<double> chances;
  for (const Setting& chance : Setting(list, drops.name()).items())
    chances.push_back(chance.number(0, 1));
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  // Thirds that were typed as 0.333 are near enough.
  if (std::abs(total - 1) > 2e-3) {
    drops.fail(fmt::format(
        "sums to {:.6g}; these are the chances of losing 0, 1, 2, ..., so they must sum to 1",
        total));
  }
  return Wear::drops(chances);
}

Wear read_weibull(const Setting& keys) {
  const double shape = keys["shape"].positive();
  return Wear::weibull(shape, keys["scale"].positive());
}

Wear read_wear(const Setting& asset) {
  const Setting wear = asset["wear"];
  for (const std::string& key : asset_kind().flat_keys) {
    if (asset[key].given() && wear.given())
      asset[key].fail("stands beside \"wear\"; keep one of the two");
  }
  if (asset["drops"].given()) return read_drops(asset["drops"]);
  if (asset["shape"].given() || asset["scale"].given()) return read_weibull(asset);
  wear.allow({"weibull", "drops"});
  if (wear["weibull"].given() == wear["drops"].given()) {
    wear.reject(
        "give either {weibull: {shape: 2, scale: 8}} or {drops: [0.1, 0.5, 0.4]}; in a table, the "
        "columns shape and scale");
  }
  if (wear["drops"].given()) return read_drops(wear["drops"]);
  wear["weibull"].allow({"shape", "scale"});
  return read_weibull(wear["weibull"]);
}

Asset read_asset(const Setting& keys) {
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
  Faults faults;
  faults.attempt([&] {
    root.allow({"problem", "horizon", "budget", "crews", "lending", "risk_aversion", "from",
                "assets", "setup_cost", "banks", "agent", "training", "ppo", "baselines"});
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
      fleet.assets.back().notes = entry.notes;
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
  const Setting conditions = line["conditions"];
  const std::string shape =
      fmt::format("a list of {} conditions, in the order of the assets", fleet.size());
  for (const Setting& condition : conditions.items(fleet.assets.size(), shape))
    state.conditions.push_back(read_condition(condition));
  if (!line["group_budgets"].given()) return state;
  for (const Setting& budget :
       line["group_budgets"].items(fleet.crews, "a list with the budget of each crew's group"))
    state.group_budgets.push_back(budget.not_negative());
  return state;
}

}  // namespace rondo::repair
