#include "tools/export/programme/wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace rondo::programme {

std::string step_noun(const ProgrammeResult& result) { return result.first_year ? "year" : "step"; }

int step_number(const ProgrammeResult& result, int step) {
  return result.first_year.value_or(0) + step;
}

std::string step_name(const ProgrammeResult& result, int step) {
  return fmt::format("{}{}", result.first_year ? "" : "step ", step_number(result, step));
}

std::string share_text(double share) { return fmt::format("{:.1f}%", 100 * share); }

std::string amount_text(double amount) {
  constexpr double kLeastWithoutDecimals = 1000;
  return amount < kLeastWithoutDecimals
             ? fmt::format("{:.4g}", amount)
             : fmt::format("{}", fmt::group_digits(std::llround(amount)));
}

std::vector<TextRow> step_rows(const ProgrammeResult& result) {
  std::vector<TextRow> rows{{step_noun(result), "budget", "spent", "repairs", "good", "mean"}};
  if (result.fails_below > 0) rows.back().emplace_back("failed");
  const auto add = [&](TextRow row, const StepForecast& step) {
    row.push_back(share_text(step.good_share));
    row.push_back(fmt::format("{:.1f}", step.mean_condition));
    if (result.fails_below > 0) row.push_back(share_text(step.failed_share));
    rows.push_back(std::move(row));
  };
  add({"now", "", "", ""}, result.now);
  for (int at = 0; at < std::ssize(result.forecast.steps); ++at) {
    const StepForecast& step = result.forecast.steps[at];
    add({std::to_string(step_number(result, at)), amount_text(result.budgets.at(at)),
         amount_text(step.spent), fmt::format("{:.1f}", step.repairs)},
        step);
  }
  return rows;
}

std::vector<TextRow> policy_rows(const ProgrammeResult& result) {
  std::vector<TextRow> rows{{"policy", "spent", "time good"}};
  if (result.fails_below > 0) rows.back().emplace_back("time failed");
  const auto add = [&](const std::string& name, const Forecast& forecast) {
    rows.push_back({name, amount_text(forecast.spent), share_text(forecast.good_share)});
    if (result.fails_below > 0) rows.back().push_back(share_text(forecast.failed_share));
  };
  add("this programme", result.forecast);
  for (const auto& [name, baseline] : result.baselines) {
    add(spoken(name) + (baseline.threshold ? fmt::format(", up to {}", *baseline.threshold) : ""),
        baseline.forecast);
  }
  return rows;
}

std::vector<TextRow> work_rows(const ProgrammeResult& result, int step) {
  const bool named =
      std::ranges::any_of(result.works, [](const Work& work) { return !work.name.empty(); });
  std::vector<TextRow> rows{{"id", "condition", "after", "cost"}};
  if (named) rows.back().insert(rows.back().begin(), "name");
  if (step > 0) rows.back().emplace_back("chance");
  for (const Work& work : result.works) {
    if (work.step != step) continue;
    TextRow& row = rows.emplace_back(TextRow{
        work.id, fmt::format("{:.4g}", step == 0 ? work.condition : std::round(work.condition)),
        work.replacement ? "replaced" : fmt::format("{:.0f}", work.condition_after),
        amount_text(work.cost)});
    if (named) row.insert(row.begin(), work.name);
    if (step > 0) row.push_back(fmt::format("{:.0f}%", 100 * work.chance));
  }
  return rows;
}

std::string value_sentence(const ProgrammeResult& result) {
  return fmt::format(
      "{:.4f} ± {:.4f}, the share of time at {} or above{}. No policy averages more than {:.4f}.",
      result.value, result.forecast.standard_error, result.good,
      result.fails_below > 0
          ? fmt::format(", less the penalty for time below {}", result.fails_below)
          : "",
      result.bound);
}

}  // namespace rondo::programme
