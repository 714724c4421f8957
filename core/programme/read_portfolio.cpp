#include "core/programme/read_portfolio.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

#include "core/repair/fleet.h"
#include "core/repair/read_assets.h"

namespace rondo::programme {
namespace {

using repair::BandedWear;

constexpr size_t kMostOutcomes = 20;
/// Sums of such costs and weights stay finite, and so do their ratios.
constexpr double kLargestAmount = 1e15;
constexpr double kSmallestAmount = 1e-9;

/// Drops are whole, so an asset in condition 72.7 stops being good exactly when one in 72 does.
int read_level(const Setting& condition) { return static_cast<int>(condition.number(0, kNew)); }

double read_amount(const Setting& setting) {
  const double amount = setting.not_negative();
  return amount == 0 ? 0 : setting.number(kSmallestAmount, kLargestAmount);
}

/// The bands by their lowest conditions, from the highest down.
std::map<int, Setting, std::greater<>> read_bands(const Setting& holder) {
  holder.allow({"bands"});
  std::map<int, Setting, std::greater<>> bands;
  for (const Setting& band : holder["bands"].items()) {
    if (!band.is_map()) band.reject("each band is a map, with its lowest condition as \"from\"");
    if (!bands.emplace(static_cast<int>(band["from"].whole(0, kNew)), band).second)
      band["from"].reject("another band starts there too; keep one");
  }
  if (!bands.contains(0)) holder["bands"].fail("leaves out the lowest conditions; add \"from: 0\"");
  return bands;
}

BandedWear read_banded_wear(const Setting& holder) {
  const Setting wear = holder["wear"];
  const bool has_flat_keys = std::ranges::any_of(
      repair::asset_kind().flat_keys, [&](const std::string& key) { return holder[key].given(); });
  if (has_flat_keys || !wear.is_map() || !wear["bands"].given())
    return BandedWear({{0, repair::read_wear(holder)}});
  std::vector<BandedWear::Band> bands;
  for (const auto& [from, band] : read_bands(wear))
    bands.push_back({from, repair::read_wear_law(band, {"from"})});
  return BandedWear(std::move(bands));
}

/// Sets the outcomes of the conditions from `from` up to `top`. A repair never does harm.
void read_outcomes(const Setting& keys, int from, int top, Restoring& restoring) {
  const bool adds = keys.is_map() && keys["by"].given();
  if (keys.is_map() && adds == keys["to"].given())
    keys.reject("give either the condition after a repair, as {to: 85}, or its gain, as {by: 12}");
  const Setting numbers = keys.is_map() ? keys[adds ? "by" : "to"] : keys;
  const std::vector<Setting> items = numbers.is_list() ? numbers.items() : std::vector{numbers};
  if (items.empty() || items.size() > kMostOutcomes)
    numbers.reject(fmt::format("give from 1 to {} equally likely numbers", kMostOutcomes));
  for (const Setting& item : items) {
    const int number = read_level(item);
    for (int condition = from; condition <= top; ++condition)
      restoring[condition].push_back(std::clamp(number + (adds ? condition : 0), condition, kNew));
  }
}

Restoring read_restoring(const Setting& restores) {
  Restoring restoring;
  if (!restores.given()) {
    restoring.fill({kNew});
  } else if (restores.is_map() && restores["bands"].given()) {
    int top = kNew;
    for (const auto& [from, band] : read_bands(restores)) {
      band.allow({"from", "to", "by"});
      read_outcomes(band, from, top, restoring);
      top = from - 1;
    }
  } else {
    if (restores.is_map()) restores.allow({"to", "by", "bands"});
    read_outcomes(restores, 0, kNew, restoring);
  }
  return restoring;
}

/// Reads assets, and keeps one copy of each wear and each restoring that they have.
class AssetReader {
 public:
  AssetReader(const Setting& root, Portfolio& portfolio) : portfolio_(portfolio) {
    if (root["wear"].given()) usual_wear_ = place_of(read_banded_wear(root));
    usual_restoring_ = place_of(read_restoring(root["restores"]));
  }

  Asset read(const Setting& keys) {
    Asset asset;
    if (keys["name"].given()) asset.name = keys["name"].text();
    if (keys["condition"].given()) asset.condition = keys["condition"].number(0, kNew);
    if (keys["cost"].given()) asset.cost = read_amount(keys["cost"]);
    if (keys["weight"].given()) asset.weight = read_amount(keys["weight"]);
    if (keys["replacement_cost"].given())
      asset.replacement_cost = read_amount(keys["replacement_cost"]);
    const bool has_wear = keys["wear"].given() || keys["drops"].given() || keys["shape"].given() ||
                          keys["scale"].given();
    asset.wear = usual_wear_ && !has_wear ? *usual_wear_ : place_of(read_banded_wear(keys));
    asset.restoring =
        keys["restores"].given() ? place_of(read_restoring(keys["restores"])) : usual_restoring_;
    return asset;
  }

 private:
  int place_of(BandedWear wear) {
    std::vector<double> numbers;
    for (const BandedWear::Band& band : wear.bands()) {
      numbers.push_back(band.from);
      for (int drop = 1; drop <= kNew; ++drop) numbers.push_back(band.wear.hazard(drop));
    }
    const auto [known, is_new] = wears_.emplace(std::move(numbers), std::ssize(wears_));
    if (is_new) portfolio_.wears.push_back(std::move(wear));
    return known->second;
  }

  int place_of(const Restoring& restoring) {
    const auto [known, is_new] = restorings_.emplace(restoring, std::ssize(restorings_));
    if (is_new) portfolio_.restorings.push_back(restoring);
    return known->second;
  }

  Portfolio& portfolio_;
  std::map<std::vector<double>, int> wears_;
  std::map<Restoring, int> restorings_;
  std::optional<int> usual_wear_;
  int usual_restoring_ = 0;
};

void read_assets(Config& config, Portfolio& portfolio, Faults& faults) {
  AssetReader reader(config.root(), portfolio);
  EntryKind kind = repair::asset_kind();
  kind.columns.insert(kind.columns.end(), {{"name", {"name", "asset name"}, Cells::kText},
                                           {"weight", {"weight"}},
                                           {"replacement_cost", {"replacement cost"}},
                                           {"restores", {"restores to"}, Cells::kConditions}});
  kind.try_out = [&](const Setting& keys) { reader.read(keys); };
  for (const Entry& entry : gather_entries(config, kind, faults)) {
    faults.attempt([&] {
      Asset asset = reader.read(entry.setting());
      asset.id = entry.id;
      asset.notes = repair::read_notes(entry);
      portfolio.assets.push_back(std::move(asset));
    });
  }
}

void read_budgets(const Setting& root, Portfolio& portfolio) {
  portfolio.budgets.resize(root["horizon"].whole(1, repair::kLongestProgramme));
  const Setting each = root["step_budget"];
  portfolio.one_budget = root["budget"].given();
  if (portfolio.one_budget == each.given())
    each.reject("give either this, for each step, or \"budget\", for all steps together");
  portfolio.carry_over = root["carry_over"].flag_or(portfolio.one_budget);
  if (portfolio.one_budget && !portfolio.carry_over)
    root["carry_over"].reject("one budget lasts for all the steps; give \"step_budget\" instead");
  if (!each.is_list()) {
    portfolio.set_budget(read_amount(portfolio.one_budget ? root["budget"] : each));
    return;
  }
  const std::string shape = fmt::format("a number, or a list of {}", portfolio.horizon());
  std::ranges::transform(each.items(portfolio.budgets.size(), shape), portfolio.budgets.begin(),
                         read_amount);
}

void read_levels(const Setting& root, Portfolio& portfolio) {
  constexpr double kLargestPenalty = 1000;
  portfolio.good = root["good"].count_or(portfolio.good, 1, kNew);
  portfolio.fails_below = root["fails_below"].count_or(0, 0, portfolio.good);
  if (!root["failure_penalty"].given()) return;
  portfolio.failure_penalty = root["failure_penalty"].number(0, kLargestPenalty);
  if (!root["fails_below"].given())
    root["failure_penalty"].fail("needs a level at which assets fail; add \"fails_below\"");
}

void expect_programme_keys(const Setting& root) {
  for (const char* key :
       {"lending", "risk_aversion", "from", "setup_cost", "banks", "agent", "ppo", "baselines"}) {
    if (root[key].given()) root[key].fail("applies only with \"objective: survival\"; remove it");
  }
  root.allow({"problem", "objective", "horizon", "first_year", "budget", "step_budget",
              "carry_over", "crews", "good", "fails_below", "failure_penalty", "wear", "restores",
              "assets", "training"});
}

}  // namespace

Portfolio read_portfolio(Config& config) {
  const Setting root = config.root();
  Portfolio portfolio;
  Faults faults;
  faults.attempt([&] { expect_programme_keys(root); });
  faults.attempt([&] { read_budgets(root, portfolio); });
  faults.attempt([&] { read_levels(root, portfolio); });
  if (root["crews"].given())
    faults.attempt([&] { portfolio.crews = root["crews"].count_or(1, 1, 1'000'000'000); });
  if (root["first_year"].given())
    faults.attempt([&] { portfolio.first_year = root["first_year"].count_or(1, 1, 9999); });
  faults.attempt([&] { read_assets(config, portfolio, faults); });
  faults.raise();
  if (portfolio.total_weight() == 0) root["assets"].fail("all weigh 0; give some a weight");
  if (std::int64_t{portfolio.size()} * portfolio.horizon() > kMostAssetSteps) {
    root["horizon"].reject(fmt::format("with {} assets it can be at most {}; use longer steps",
                                       portfolio.size(), kMostAssetSteps / portfolio.size()));
  }
  return portfolio;
}

PortfolioState read_portfolio_state(const Setting& line, const Portfolio& portfolio) {
  PortfolioState state;
  state.step = static_cast<int>(line["step"].whole(0, portfolio.horizon() - 1));
  const bool is_known = state.step == 0 || !portfolio.carry_over;
  state.budget = is_known && !line["budget"].given() ? portfolio.budgets[state.step]
                                                     : line["budget"].not_negative();
  std::vector<std::string> ids;
  ids.reserve(portfolio.assets.size());
  for (const Asset& asset : portfolio.assets) ids.push_back(asset.id);
  for (const Setting& condition : repair::conditions_in_order(line["conditions"], ids))
    state.conditions.push_back(read_level(condition));
  return state;
}

}  // namespace rondo::programme
