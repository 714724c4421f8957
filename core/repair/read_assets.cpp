#include "core/repair/read_assets.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <optional>

#include "core/io/config/names.h"
#include "core/io/text/words.h"
#include "core/repair/fleet.h"

namespace rondo::repair {
namespace {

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

}  // namespace

const EntryKind& asset_kind() {
  static const EntryKind kind{.noun = "asset",
                              .example = "{id: welder, wear: {weibull: {shape: 2, scale: 8}}}",
                              .most = kMostAssets,
                              .columns = {{"id", {"id", "asset id", "asset"}, Cells::kText},
                                          {"condition", {"condition"}, Cells::kConditions},
                                          {"cost", {"cost", "repair cost"}},
                                          {"shape", {"shape", "weibull shape"}},
                                          {"scale", {"scale", "weibull scale"}},
                                          {"drops", {"drops"}, Cells::kText},
                                          {"notes", {}, Cells::kText, true}},
                              .nested_key = "wear",
                              .flat_keys = {"shape", "scale", "drops"},
                              .flatten = [](const Setting& wear) {
                                return wear["weibull"].given() ? wear["weibull"].node().children
                                                               : std::vector<Node>();
                              }};
  return kind;
}

Wear read_wear(const Setting& asset) {
  const Setting wear = asset["wear"];
  for (const std::string& key : asset_kind().flat_keys) {
    if (asset[key].given() && wear.given())
      asset[key].fail("stands beside \"wear\"; keep one of the two");
  }
  if (asset["drops"].given()) return read_drops(asset["drops"]);
  if (asset["shape"].given() || asset["scale"].given()) return read_weibull(asset);
  return read_wear_law(wear);
}

Wear read_wear_law(const Setting& wear, std::vector<std::string> other_keys) {
  other_keys.insert(other_keys.begin(), {"weibull", "drops"});
  wear.allow(other_keys);
  if (wear["weibull"].given() == wear["drops"].given()) {
    wear.reject(
        "give either {weibull: {shape: 2, scale: 8}} or {drops: [0.1, 0.5, 0.4]}; in a table, the "
        "columns shape and scale");
  }
  if (wear["drops"].given()) return read_drops(wear["drops"]);
  wear["weibull"].allow({"shape", "scale"});
  return read_weibull(wear["weibull"]);
}

Notes read_notes(const Entry& asset) {
  Notes notes = asset.notes;
  const Setting own = asset.setting()["notes"];
  if (!own.given()) return notes;
  if (!own.is_map()) own.reject("give a text for each heading, such as {road: A7}");
  for (const Node& note : own.node().children)
    notes.emplace_back(note.key, own[note.key].given() ? own[note.key].text() : "");
  return notes;
}

std::vector<Setting> conditions_in_order(const Setting& conditions,
                                         const std::vector<std::string>& ids) {
  if (!conditions.is_map()) {
    return conditions.items(
        ids.size(),
        fmt::format("a list of {} conditions, in the order of the assets, or a map by id",
                    ids.size()));
  }
  struct Identified {
    std::string id;
  };
  std::vector<Identified> assets;
  assets.reserve(ids.size());
  for (const std::string& id : ids) assets.push_back({id});
  const Names names(assets, "asset");
  std::vector<std::optional<Setting>> found(ids.size());
  for (const Node& node : conditions.node().children) {
    const Setting condition(node, fmt::format("{}.{}", conditions.name(), node.key));
    const int asset = names.find(node.key);
    if (asset < 0) condition.fail("names no asset; " + suggest(node.key, ids));
    if (found[asset]) condition.fail(fmt::format("repeats \"{}\"; keep one", ids[asset]));
    found[asset] = condition;
  }
  std::vector<Setting> ordered;
  std::vector<std::string> missing;
  for (size_t asset = 0; asset < ids.size(); ++asset) {
    if (const std::optional<Setting>& condition = found[asset]) {
      ordered.push_back(*condition);
    } else {
      missing.push_back(ids[asset]);
    }
  }
  if (!missing.empty())
    conditions.fail(fmt::format("lacks {}; give every asset's condition", some_names(missing)));
  return ordered;
}

}  // namespace rondo::repair
