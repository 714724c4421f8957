#include "core/repair/fit.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/options.h"
#include "core/io/text/encoding.h"
#include "core/io/text/words.h"
#include "core/io/time/duration.h"
#include "core/repair/fitted_config.h"
#include "core/repair/fleet.h"
#include "core/repair/wear_rates.h"
#include "core/run/statistics.h"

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
                        fall < (seen[at].condition == kNew ? 0 : -noise), seen[at - 1].condition});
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
  const double half_life = choose_half_life(earlier, assets);
  const WearRates fitted = estimate_rates(earlier, assets, half_life);
  const BandErrors by_condition = forecast_errors(later, estimate_wear_bands(earlier, half_life));
  return HeldOut{.from = Date(std::chrono::days(std::lround(later.front().end_day - 0.01))),
                 .inspections = later.size(),
                 .fitted = forecast_errors(later, fitted.own),
                 .pooled_rate = forecast_errors(later, std::vector(assets, pooled)),
                 .no_change = forecast_errors(later, std::vector(assets, 0.0)),
                 .by_condition = by_condition.of_median,
                 .mean_by_condition = by_condition.of_mean};
}

void expect_options_to_suit(const FitOptions& options) {
  for (const auto& [name, given] : {std::pair{"step_budget", options.step_budget.has_value()},
                                    {"name", !options.format.name_column.empty()},
                                    {"cost", !options.format.cost_column.empty()},
                                    {"weight", !options.format.weight_column.empty()}}) {
    if (given && !options.programme) {
      throw InputError(fmt::format("{} applies only to a programme; add {}", option_name(name),
                                   option_name("programme")));
    }
  }
  if (options.programme && options.horizon > kLongestProgramme) {
    throw InputError(fmt::format("a programme's {} is at most {}; use longer steps",
                                 option_name("horizon"), kLongestProgramme));
  }
  if (options.budget && options.step_budget) {
    throw InputError(
        fmt::format("give either {} or {}", option_name("budget"), option_name("step_budget")));
  }
}

/// An asset that lacks this number gets the median of the others.
void fill_gaps(InspectionRecords& records, std::optional<double> AssetHistory::* number,
               const std::string& header) {
  if (header.empty()) return;
  std::vector<double> known;
  std::vector<std::string> lacking;
  for (const AssetHistory& asset : records.assets) {
    if (const std::optional<double> given = asset.*number) {
      known.push_back(*given);
    } else {
      lacking.push_back(asset.id);
    }
  }
  if (lacking.empty()) return;
  if (known.empty())
    throw InputError(fmt::format("{}: \"{}\" is empty; name another column", records.file, header));
  const double median = median_of(known);
  for (AssetHistory& asset : records.assets) asset.*number = (asset.*number).value_or(median);
  records.warnings.push_back(fmt::format("{}: \"{}\" is empty for {}, so the median, {}, stands in",
                                         records.file, header, some_names(lacking), median));
}

}  // namespace

FitResult fit(const std::filesystem::path& table, const FitOptions& options) {
  expect_options_to_suit(options);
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
  const std::vector<RepairBand> repair_bands = estimate_repair_bands(spells);
  double days_seen = 0;
  for (const Spell& spell : spells) days_seen += spell.steps;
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
  const std::vector<WearBand> wear_bands = estimate_wear_bands(spells, half_life);
  fill_gaps(records, &AssetHistory::cost, options.format.cost_column);
  fill_gaps(records, &AssetHistory::weight, options.format.weight_column);
  const double repair_rate = static_cast<double>(repairs) * step.days / days_seen;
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
      .config = options.programme
                    ? programme_config(records.assets, wear_bands, repair_bands, repair_rate,
                                       step.name, options)
                    : survival_config(records.assets, rates, shape, step.name, options),
      .wear_bands = wear_bands,
      .repair_bands = repair_bands,
      .programme = options.programme};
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
  json.field("by_condition", held_out.by_condition);
  json.field("mean_by_condition", held_out.mean_by_condition);
}

static void map_json(JsonMap json, WearBand& band) {
  json.field("from", band.from);
  json.field("rate", band.rate);
  json.field("shape", band.shape);
  json.field("scale", band.scale);
}

static void map_json(JsonMap json, RepairBand& band) {
  json.field("from", band.from);
  json.field("repairs", band.repairs);
  json.field("mean_before", band.mean_before);
  json.field("mean_after", band.mean_after);
  json.field("gains", band.gains);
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
  json.field("wear_bands", result.wear_bands);
  json.field("repair_bands", result.repair_bands);
  json.field("config", result.config);
}

}  // namespace rondo::repair
