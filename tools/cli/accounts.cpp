#include "tools/cli/accounts.h"

#include <fmt/ranges.h>

#include "tools/export/text_table.h"

namespace rondo {

std::string check_text(const api::CheckResult& result) {
  const size_t warnings = result.warnings.size();
  std::string text = fmt::format(
      "The config is sound{}.\n",
      warnings == 0 ? "" : fmt::format(", with {} warning{}", warnings, warnings == 1 ? "" : "s"));
  for (const auto& [name, measure] : result.size) {
    const double* share = std::get_if<double>(&measure);
    text += fmt::format("  {:30}{}\n", spoken(name),
                        share != nullptr ? fmt::format("{:.1f}%", 100 * *share)
                                         : std::to_string(std::get<std::int64_t>(measure)));
  }
  return text;
}

std::string init_text(const service::InitResult& result) {
  std::string text = fmt::format("Read {} sites, and guessed that:\n", result.sites);
  for (const std::string& guess : result.guesses) text += "  " + printable(guess) + '\n';
  if (!result.unused_columns.empty()) {
    text += printable(fmt::format("Not used, and only carried along as notes: {}",
                                  fmt::join(result.unused_columns, ", "))) +
            '\n';
  }
  for (const std::string& warning : result.warnings)
    text += "warning: " + printable(warning) + '\n';
  return text;
}

static std::string bands_text(const repair::FitResult& result) {
  std::vector<TextRow> wear{{"from", "points a step"}};
  for (const repair::WearBand& band : result.wear_bands)
    wear.push_back({std::to_string(band.from), fmt::format("{:.2f}", band.rate)});
  std::vector<TextRow> repairs{{"from", "repairs", "mean before", "mean after"}};
  for (const repair::RepairBand& band : result.repair_bands) {
    repairs.push_back({std::to_string(band.from), std::to_string(band.repairs),
                       fmt::format("{:.1f}", band.mean_before),
                       fmt::format("{:.1f}", band.mean_after)});
  }
  return "Wear by condition\n" + aligned(wear, "the config") +
         (result.repair_bands.empty() ? ""
                                      : "Repairs by condition\n" + aligned(repairs, "the config"));
}

std::string fit_text(const repair::FitResult& result) {
  std::string text = fmt::format(
      "Read {} inspections of {} assets. {} rises were taken for repairs, and {} zeros for \"not "
      "inspected\".\n"
      "{}Wear   {:.3g} points a step ({}); from {:.3g} to {:.3g} by asset\n",
      result.inspections, result.assets, result.repairs, result.zeros,
      listed("Left out, never inspected", result.left_out), result.rate, result.step,
      result.slowest_rate, result.fastest_rate);
  if (result.half_life) {
    text += fmt::format(
        "       Wear has changed over time, so a record counts half for each {:.2g} steps of its "
        "age\n",
        *result.half_life);
  }
  text += result.programme
              ? bands_text(result)
              : "       For wear and repairs that depend on the condition, add --programme\n";
  if (!result.held_out) return text + "There are too few dates to hold any out for a test.\n";
  const repair::HeldOut& held_out = *result.held_out;
  std::vector<TextRow> rows{{"forecast", "mean error", "root mean square"}};
  for (const auto& [name, errors] : {std::pair{"by condition, median", held_out.by_condition},
                                     {"by condition, mean", held_out.mean_by_condition},
                                     {"by asset", held_out.fitted},
                                     {"pooled rate", held_out.pooled_rate},
                                     {"no change", held_out.no_change}}) {
    rows.push_back({name, fmt::format("{:.3f}", errors.mean_absolute),
                    fmt::format("{:.3f}", errors.root_mean_square)});
  }
  return text + fmt::format("Errors on {} held-out inspections from {} on, without repairs\n{}",
                            held_out.inspections, iso_date(held_out.from), aligned(rows, ""));
}

}  // namespace rondo
