#include "tools/export/compare/wording.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "tools/export/text_table.h"

namespace rondo::comparing {
namespace {

using api::Comparison;
using api::Figures;
using api::Outcome;
using api::Variant;

bool is_of_rotas(const Comparison& comparison) {
  return std::ranges::any_of(comparison.variants,
                             [](const Variant& variant) { return variant.mean.cost.has_value(); });
}

bool has_prices(const Comparison& comparison) {
  return std::ranges::any_of(comparison.variants,
                             [](const Variant& variant) { return variant.mean.cost > 0; });
}

std::string heading_of(std::string_view key, const Comparison& comparison) {
  if (key == "left_out") return "sites left out";
  if (key == "gap_percent") return "gap %";
  if (key == "crews") return is_of_rotas(comparison) ? "crews used" : "agents used";
  if (key == "value" && comparison.problem == "patrol") return "protection";
  if (key == "value" && comparison.problem == "repair") return "steps survived";
  return spoken(std::string(key));
}

/// Enough for the largest number to show some digits, and none if all are whole.
int decimals_for(api::Figure figure, const std::vector<double>& numbers) {
  constexpr int kDigits = 3;
  constexpr int kDigitsOfAValue = 5;
  constexpr int kMostDecimals = 2;
  if (std::ranges::all_of(numbers, [](double number) { return number == std::round(number); }))
    return 0;
  double largest = 0;
  for (const double number : numbers) largest = std::max(largest, std::abs(number));
  const int whole_digits = static_cast<int>(std::floor(std::log10(largest))) + 1;
  if (figure == &Figures::value) return std::max(0, kDigitsOfAValue - whole_digits);
  // One late visit in a long cycle must not be rounded to none.
  if (figure == &Figures::late_visits) return kMostDecimals;
  return std::clamp(kDigits - whole_digits, 0, kMostDecimals);
}

std::string counted(double count, std::string_view noun) {
  return fmt::format("{:g} {}{}", std::round(100 * count) / 100, noun, count == 1 ? "" : "s");
}

std::string some_variants(const std::vector<const Variant*>& variants) {
  constexpr size_t kMostNamed = 4;
  if (variants.size() > kMostNamed) return fmt::format("{} of the variants", variants.size());
  std::string names;
  for (const Variant* variant : variants) names += (names.empty() ? "" : " or ") + variant->name;
  return names;
}

/// The figure that made the best variant the best.
api::Figure deciding_figure(const Comparison& comparison, const Variant& best) {
  if (!is_of_rotas(comparison)) return &Figures::value;
  if (best.outcome == Outcome::kLeavesOut) return &Figures::left_out;
  if (best.outcome == Outcome::kLate) return &Figures::late_visits;
  return has_prices(comparison) ? &Figures::cost : &Figures::hours;
}

std::string verdict_by_value(const Comparison& comparison, const Variant& best) {
  const double left_out = best.mean.left_out.value_or(0);
  return fmt::format("The best is {}, by {}{}.", best.name, heading_of("value", comparison),
                     left_out > 0 ? ", but it leaves out " + counted(left_out, "site") : "");
}

std::vector<std::string> verdict_on_rotas(const Comparison& comparison, const Variant& best) {
  std::vector<const Variant*> on_time;
  for (const Variant& variant : comparison.variants) {
    if (variant.outcome == Outcome::kComplete) on_time.push_back(&variant);
  }
  std::vector<std::string> sentences;
  if (on_time.empty()) {
    sentences.push_back(fmt::format(
        "No variant serves every site on time. The nearest is {}, with {} left out and {} a week.",
        best.name, counted(best.mean.left_out.value_or(0), "site"),
        counted(best.mean.late_visits.value_or(0), "late visit")));
    return sentences;
  }
  if (on_time.size() == 1) return {fmt::format("Only {} serves every site on time.", best.name)};
  sentences.push_back(
      on_time.size() == comparison.variants.size()
          ? "Every variant serves every site on time."
          : fmt::format("Every site is served on time with {}.", some_variants(on_time)));
  const auto [fewest, most] =
      std::ranges::minmax(on_time, {}, [](const Variant* variant) { return variant->most.crews; });
  const std::string_view merit =
      has_prices(comparison) ? "costs the least" : "takes the fewest hours";
  if (fewest->most.crews == most->most.crews) {
    sentences.push_back(fmt::format("Of those, {} {}.", best.name, merit));
  } else if (fewest->most.crews == best.most.crews) {
    sentences.push_back(
        fmt::format("Of those, {} uses the fewest crews and {}.", best.name, merit));
  } else {
    sentences.push_back(fmt::format("Of those, {} uses the fewest crews, and {} {}.", fewest->name,
                                    best.name, merit));
  }
  return sentences;
}

}  // namespace

std::string Column::number(std::optional<double> value) const {
  return value ? fmt::format("{:.{}f}", *value, *value == 0 ? 0 : decimals) : "";
}

std::string Column::range(const Variant& variant) const {
  const std::string least = number(variant.least.*figure);
  const std::string most = number(variant.most.*figure);
  return least == most ? "" : least + " to " + most;
}

std::string Column::difference(const Variant& variant, const Variant& base) const {
  if (!is_headline || !keeps_the_rules(variant.outcome)) return "";
  if (!(variant.mean.*figure) || !(base.mean.*figure)) return "";
  const double own = (variant.mean.*figure).value_or(0);
  const double other = (base.mean.*figure).value_or(0);
  if (number(own) == number(other)) return "";
  return fmt::format("{:+.{}f}", own - other, decimals) +
         (other > 0 ? fmt::format(" ({:+.1f}%)", 100 * (own - other) / other) : "");
}

std::vector<Column> columns_of(const Comparison& comparison) {
  const std::vector<api::Figure> headlines =
      is_of_rotas(comparison)
          ? std::vector{&Figures::cost, &Figures::km, &Figures::hours, &Figures::late_visits}
          : std::vector{&Figures::value, &Figures::km, &Figures::hours, &Figures::repairs,
                        &Figures::spent};
  std::vector<Column> columns;
  for (const auto& [key, figure] : api::kFigures) {
    std::vector<double> numbers;
    for (const Variant& variant : comparison.variants) {
      if (const std::optional<double> mean = variant.mean.*figure) numbers.push_back(*mean);
    }
    if (numbers.empty()) continue;
    // A site that is left out has no late visits, so those alone would flatter its variant.
    const bool is_headline = std::ranges::count(headlines, figure) > 0 ||
                             (figure == &Figures::left_out && std::ranges::max(numbers) > 0);
    const Column column{figure, heading_of(key, comparison), is_headline,
                        decimals_for(figure, numbers)};
    columns.insert(figure == headlines.front() ? columns.begin() : columns.end(), column);
  }
  return columns;
}

bool is_weekly(api::Figure figure) {
  constexpr std::array kWeekly{&Figures::cost, &Figures::km, &Figures::hours, &Figures::late_visits,
                               &Figures::value};
  return std::ranges::count(kWeekly, figure) > 0;
}

const Variant& baseline_of(const Comparison& comparison) {
  const auto found =
      std::ranges::find_if(comparison.variants, api::keeps_the_rules, &Variant::outcome);
  return found != comparison.variants.end() ? *found : comparison.variants.front();
}

std::string status_of(const Variant& variant, int seeds) {
  const auto runs = std::ranges::count(variant.runs, variant.outcome, &api::VariantRun::outcome);
  const std::string how_often = runs < variant.counted_runs
                                    ? fmt::format(" in {} of {} runs", runs, variant.counted_runs)
                                    : "";
  switch (variant.outcome) {
    case Outcome::kComplete:
      return variant.counted_runs < seeds
                 ? fmt::format("only {} of {} seeds", variant.counted_runs, seeds)
                 : "";
    case Outcome::kLate:
      return "late" + how_often;
    case Outcome::kLeavesOut:
      return "leaves sites out" + how_often;
    case Outcome::kInfeasible:
      return "no feasible plan" + how_often;
    default:
      return std::string(name_of(variant.outcome)) + how_often;
  }
}

bool falls_short(const Variant& variant) { return variant.outcome >= Outcome::kLeavesOut; }

const api::VariantRun& worst_run(const Variant& variant) {
  return *std::ranges::find(variant.runs, variant.outcome, &api::VariantRun::outcome);
}

std::vector<const Variant*> front_runners(const Comparison& comparison) {
  const std::optional<size_t> position = comparison.best();
  if (!position) return {};
  const Variant& best = comparison.variants[*position];
  const api::Figure figure = deciding_figure(comparison, best);
  std::vector<const Variant*> found;
  for (const Variant& other : comparison.variants) {
    if (&other == &best ||
        (other.outcome == best.outcome && other.is_within_noise_of(best, figure)))
      found.push_back(&other);
  }
  return found;
}

std::vector<std::string> verdict_on(const Comparison& comparison) {
  const std::optional<size_t> position = comparison.best();
  if (!position) {
    return {comparison.stopped == StopReason::kInterrupted
                ? "It was interrupted before any variant had a feasible plan."
                : "No variant has a feasible plan."};
  }
  if (comparison.variants.size() == 1) return {};
  const Variant& best = comparison.variants[*position];
  std::vector<std::string> sentences = is_of_rotas(comparison)
                                           ? verdict_on_rotas(comparison, best)
                                           : std::vector{verdict_by_value(comparison, best)};
  std::vector<const Variant*> rivals = front_runners(comparison);
  std::erase(rivals, &best);
  if (!rivals.empty())
    sentences.push_back(fmt::format("Its lead over {} is within noise.", some_variants(rivals)));
  return sentences;
}

std::vector<std::string> notes_on(const Comparison& comparison) {
  std::vector<std::string> notes;
  if (comparison.stopped == StopReason::kInterrupted)
    notes.emplace_back("The comparison was interrupted, so it lacks some runs.");
  if (std::ranges::any_of(comparison.variants, [](const Variant& variant) {
        return variant.mean.left_out > 0 && variant.mean.hours;
      }))
    notes.emplace_back("A variant that leaves sites out does less work, so its sums are too low.");
  if (is_of_rotas(comparison)) {
    notes.emplace_back(
        has_prices(comparison)
            ? "Cost counts only the shifts that are worked, so add any fixed pay for a crew."
            : "The config has no prices. Give the calendar a cost_per_hour or a shift_cost, or "
              "the travel a cost_per_km.");
  }
  notes.push_back(
      comparison.seeds == 1
          ? "Each variant had one seed, so a small difference may be noise. More seeds show that."
          : fmt::format("Figures are means over {} seeds. A difference is within noise where the "
                        "ranges over the seeds overlap.",
                        comparison.seeds));
  return notes;
}

}  // namespace rondo::comparing
