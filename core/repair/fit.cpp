#include "core/repair/fit.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/options.h"
#include "core/io/text/encoding.h"
#include "core/io/time/duration.h"
#include "core/repair/fleet.h"
#include "core/repair/wear_rates.h"

namespace rondo::repair {
namespace {

struct Step {
  std::string name;
  double days = 0;
};

Step choose_step(const std::string& wish, std::vector<Spell> spells) {
  const std::vector<Step> usual = {{"year", kDaysInYear},
                                   {"quarter", kDaysInYear / 4},
                                   {"month", kDaysInYear / 12},
                                   {"week", 7},
                                   {"day", 1}};
  std::ranges::sort(spells, {}, &Spell::steps);
  for (const Step& step : usual) {
    if (wish.empty() ? 0.9 * step.days <= spells[spells.size() / 2].steps : wish == step.name)
      return step;
  }
  const double seconds = wish.empty() ? 86400 : parse_seconds(wish).value_or(0);
  if (seconds <= 0) {
    throw InputError(
        fmt::format("{} is \"{}\"; give year, quarter, month, week, day or a time such as 14d",
                    option_name("step"), wish));
  }
  return {wish, seconds / 86400};
}

std::vector<Spell> spells_in_days(const std::vector<AssetHistory>& assets, double noise) {
  std::vector<Spell> spells;
  for (int asset = 0; asset < std::ssize(assets); ++asset) {
    const std::vector<Inspection>& seen = assets[asset].inspections;
    for (size_t at = 1; at < seen.size(); ++at) {
      const double fall = seen[at - 1].condition - seen[at].condition;
      spells.push_back({asset, seen[at].day - seen[at - 1].day, fall, seen[at].day,
                        fall < (seen[at].condition == kNew ? 0 : -noise)});
    }
  }
  std::ranges::stable_sort(spells, {}, &Spell::end_day);
  return spells;
}

/// Fits on all but about the latest quarter of the spells, and predicts those.
std::optional<HeldOut> hold_out(std::span<const Spell> spells, int assets) {
  const auto earlier = spells.first(earlier_count(spells));
  const auto later = spells.subspan(earlier.size());
  if (earlier.empty()) return std::nullopt;
  const double pooled =
      estimate_rates(earlier, assets, std::numeric_limits<double>::infinity()).pooled;
  const WearRates fitted = estimate_rates(earlier, assets, choose_half_life(earlier, assets));
  return HeldOut{.from = Date(std::chrono::days(std::lround(later.front().end_day - 0.01))),
                 .inspections = later.size(),
                 .fitted = forecast_errors(later, fitted.own),
                 .pooled_rate = forecast_errors(later, std::vector(assets, pooled)),
                 .no_change = forecast_errors(later, std::vector(assets, 0.0))};
}

std::string config_text(const std::vector<AssetHistory>& assets, const WearRates& rates,
                        double shape, const Step& step, const FitOptions& options) {
  const int horizon = options.horizon.value_or(100);
  double needed = 0;
  std::string list;
  for (size_t asset = 0; asset < assets.size(); ++asset) {
    const double condition = assets[asset].inspections.back().condition;
    constexpr double kMargin = 15;
    const double loss = rates.own[asset] * horizon;
    needed += std::max(loss / kNew, std::ceil((loss + kMargin - condition) / (kNew - kMargin)));
    list += fmt::format(
        "  - {{id: {}, condition: {}, wear: {{weibull: {{shape: {:.4g}, scale: {:.4g}}}}}}}\n",
        json_line(assets[asset].id), condition, shape, weibull_scale_for(rates.own[asset], shape));
  }
  const auto guess = [](bool given, const char* what) {
    return given ? "" : fmt::format("  # a guess: {}", what);
  };
  return fmt::format(
      "# Wear as fitted to inspections. One step: {}. Conditions are those last seen.\n"
      "problem: repair\nhorizon: {}{}\nbudget: {}{}\ncrews: {}{}\nassets:\n{}",
      step.name, horizon, guess(options.horizon.has_value(), "the steps to plan for"),
      options.budget.value_or(std::ceil(needed)),
      guess(options.budget.has_value(), "the repairs that mean wear would need"),
      options.crews.value_or(static_cast<int>(2 * needed / horizon) + 1),
      guess(options.crews.has_value(), "twice the mean repairs in a step"), list);
}

}  // namespace

FitResult fit(const std::filesystem::path& table, const FitOptions& options) {
  const InputFile file{table.string(), read_file(table), options.encoding};
  InspectionRecords records = read_inspections(file, options.format);
  std::vector<std::string> left_out;
  for (const AssetHistory& asset : records.assets) {
    if (asset.inspections.empty()) left_out.push_back(asset.id);
  }
  std::erase_if(records.assets,
                [](const AssetHistory& asset) { return asset.inspections.empty(); });
  const int assets = static_cast<int>(records.assets.size());
  if (assets > kMostAssets) {
    throw InputError(fmt::format("{}: this table has {} assets, and a fleet may have {}; split it",
                                 records.file, assets, kMostAssets));
  }
  std::vector<Spell> spells = spells_in_days(records.assets, options.noise);
  const size_t repairs = std::erase_if(spells, [](const Spell& spell) { return spell.repaired; });
  if (spells.empty()) {
    throw InputError(fmt::format(
        "{}: no asset has two inspections without a repair between them, so wear cannot be seen; "
        "add more dates",
        records.file));
  }
  const Step step = choose_step(options.step, spells);
  for (Spell& spell : spells) spell.steps /= step.days;
  const double half_life = choose_half_life(spells, assets);
  const WearRates rates = estimate_rates(spells, assets, half_life);
  const double shape = weibull_shape_for(rates.pooled, rates.variance);
  std::vector<std::string> warnings = records.warnings;
  if (auto warning = encoding_warning(
          file, fmt::format("give {}, such as windows-1250", option_name("encoding"))))
    warnings.push_back(*std::move(warning));
  return {
      .assets = assets,
      .inspections = spells.size() + repairs + assets,
      .repairs = repairs,
      .zeros = records.zeros,
      .left_out = left_out,
      .step = step.name,
      .rate = rates.pooled,
      .slowest_rate = std::ranges::min(rates.own),
      .fastest_rate = std::ranges::max(rates.own),
      .shape = shape,
      .warnings = warnings,
      .half_life = std::isfinite(half_life) ? std::optional(half_life / step.days) : std::nullopt,
      .held_out = hold_out(spells, assets),
      .config = config_text(records.assets, rates, shape, step, options)};
}

static void map_json(JsonMap json, Errors& errors) {
  json.field("mean_absolute_error", errors.mean_absolute);
  json.field("root_mean_square_error", errors.root_mean_square);
}

static void map_json(JsonMap json, HeldOut& held_out) {
  json.field("from", held_out.from);
  json.field("inspections", held_out.inspections);
  json.field("fitted", held_out.fitted);
  json.field("pooled_rate", held_out.pooled_rate);
  json.field("no_change", held_out.no_change);
}

void map_json(JsonMap json, FitResult& result) {
  json.field("assets", result.assets);
  json.field("inspections", result.inspections);
  json.field("repairs", result.repairs);
  json.field("zeros", result.zeros);
  json.field("left_out", result.left_out);
  json.field("step", result.step);
  json.field("rate", result.rate);
  json.field("slowest_rate", result.slowest_rate);
  json.field("fastest_rate", result.fastest_rate);
  json.field("shape", result.shape);
  json.field_unless_blank("warnings", result.warnings);
  json.field("half_life", result.half_life);
  json.field("held_out", result.held_out);
  json.field("config", result.config);
}

}  // namespace rondo::repair
