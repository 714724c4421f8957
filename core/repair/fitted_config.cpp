#include "core/repair/fitted_config.h"

#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/repair/wear.h"

namespace rondo::repair {
namespace {

std::string guess(bool given, const char* what) {
  return given ? "" : fmt::format("  # a guess: {}", what);
}

/// The column of the names is left out where the names have a key of their own.
std::string notes_key(const AssetHistory& asset, const std::string& name = "") {
  std::vector<std::string> notes;
  for (const auto& [header, cell] : asset.notes) {
    if (name.empty() || cell != name)
      notes.push_back(fmt::format("{}: {}", json_line(header), json_line(cell)));
  }
  return notes.empty() ? "" : fmt::format(", notes: {{{}}}", fmt::join(notes, ", "));
}

std::string programme_entry(const AssetHistory& asset) {
  std::string keys = "id: " + json_line(asset.id);
  if (!asset.name.empty()) keys += ", name: " + json_line(asset.name);
  keys += fmt::format(", condition: {}", asset.inspections.back().condition);
  if (asset.cost) keys += fmt::format(", cost: {}", *asset.cost);
  if (asset.weight) keys += fmt::format(", weight: {}", *asset.weight);
  return fmt::format("  - {{{}{}}}\n", keys, notes_key(asset, asset.name));
}

std::string band_keys(const std::vector<WearBand>& wear, const std::vector<RepairBand>& repairs) {
  std::string text = "wear:\n  bands:\n";
  for (const WearBand& band : wear) {
    text += fmt::format(
        "    - {{from: {}, weibull: {{shape: {:.4g}, scale: {:.4g}}}}}  # {:.2f} points a step\n",
        band.from, band.shape, band.scale, band.rate);
  }
  if (repairs.empty()) return text + "restores: {to: 100}  # a guess: the records show no repair\n";
  text += "restores:\n  bands:\n";
  for (const RepairBand& band : repairs) {
    text += fmt::format("    - {{from: {}, by: [{}]}}  # on average from {:.0f} to {:.0f}\n",
                        band.from, fmt::join(band.gains, ", "), band.mean_before, band.mean_after);
  }
  return text;
}

int year_after_the_last_inspection(const std::vector<AssetHistory>& assets) {
  double day = assets.front().inspections.back().day;
  for (const AssetHistory& asset : assets) day = std::max(day, asset.inspections.back().day);
  // A bare year's day may lie a fraction before its first of January.
  const Date date{std::chrono::days(std::lround(std::ceil(day)))};
  return static_cast<int>(std::chrono::year_month_day(date).year()) + 1;
}

}  // namespace

std::string survival_config(const std::vector<AssetHistory>& assets, const WearRates& rates,
                            double shape, const std::string& step, const FitOptions& options) {
  const int horizon = options.horizon.value_or(100);
  double needed = 0;
  std::string list;
  for (size_t asset = 0; asset < assets.size(); ++asset) {
    const double condition = assets[asset].inspections.back().condition;
    constexpr double kMargin = 15;
    const double loss = rates.own[asset] * horizon;
    needed += std::max(loss / kNew, std::ceil((loss + kMargin - condition) / (kNew - kMargin)));
    list += fmt::format(
        "  - {{id: {}, condition: {}, wear: {{weibull: {{shape: {:.4g}, scale: {:.4g}}}}}{}}}\n",
        json_line(assets[asset].id), condition, shape, weibull_scale_for(rates.own[asset], shape),
        notes_key(assets[asset]));
  }
  return fmt::format(
      "# Wear as fitted to inspections. One step: {}. Conditions are those last seen.\n"
      "problem: repair\nhorizon: {}{}\nbudget: {}{}\ncrews: {}{}\nassets:\n{}",
      step, horizon, guess(options.horizon.has_value(), "the steps to plan for"),
      options.budget.value_or(std::ceil(needed)),
      guess(options.budget.has_value(), "the repairs that mean wear would need"),
      options.crews.value_or(static_cast<int>(2 * needed / horizon) + 1),
      guess(options.crews.has_value(), "twice the mean repairs in a step"), list);
}

std::string programme_config(const std::vector<AssetHistory>& assets,
                             const std::vector<WearBand>& wear,
                             const std::vector<RepairBand>& repairs, double repair_rate,
                             const std::string& step, const FitOptions& options) {
  constexpr int kUsualHorizon = 10;
  std::string list;
  double costs = 0;
  for (const AssetHistory& asset : assets) {
    list += programme_entry(asset);
    costs += asset.cost.value_or(1);
  }
  std::string text = fmt::format(
      "# Wear and repairs as fitted to inspections. One step: {}. Conditions are those last seen.\n"
      "problem: repair\nobjective: good_time\nhorizon: {}{}\n",
      step, options.horizon.value_or(kUsualHorizon),
      guess(options.horizon.has_value(), "the steps to plan for"));
  if (step == "year")
    text += fmt::format("first_year: {}\n", year_after_the_last_inspection(assets));
  if (options.budget) {
    text += fmt::format("budget: {}\n", *options.budget);
  } else {
    const double mean_cost = costs / static_cast<double>(assets.size());
    text += fmt::format(
        "step_budget: {}{}\ncarry_over: false\n",
        options.step_budget.value_or(std::ceil(std::max(mean_cost, repair_rate * costs))),
        guess(options.step_budget.has_value(), "it pays for as many repairs as the records show"));
  }
  if (options.crews) text += fmt::format("crews: {}\n", *options.crews);
  return text + "good: 70" + guess(false, "the lowest condition that counts as good") +
         "\nfails_below: 40" + guess(false, "a step below this counts against the value") + '\n' +
         band_keys(wear, repairs) + "assets:\n" + list;
}

}  // namespace rondo::repair
