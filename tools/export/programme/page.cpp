#include <fmt/format.h>

#include <cctype>

#include "tools/export/markup.h"
#include "tools/export/programme/export.h"
#include "tools/export/programme/wording.h"

namespace rondo::programme {
namespace {

/// On a phone only names wrap, and a chart's labels grow as the chart shrinks.
constexpr std::string_view kProgrammeStyle =
    "td + td { white-space: nowrap; } section { min-width: 0; } .folded { margin-top: 10px; }"
    ".folded summary h2 { font-size: 15px; }"
    "@media (max-width: 560px) { body { padding: 14px; } table { font-size: 12px; }"
    " th, td { padding-right: 6px; } svg text { font-size: 16px; } }";

std::string table_of(std::vector<TextRow> rows) {
  std::string html;
  for (size_t at = 1; at < rows.size(); ++at) html += table_row(rows[at]);
  for (std::string& header : rows.front()) header[0] = static_cast<char>(std::toupper(header[0]));
  return scrolling(table(rows.front(), html));
}

std::string paragraph(const std::string& text) { return "<p>" + html_text(text) + "</p>\n"; }

std::string forecast_chart(const ProgrammeResult& result, double StepForecast::* figure,
                           double scale) {
  std::vector<Curve> curves;
  const auto add = [&](const std::string& name, const Forecast& forecast) {
    Curve& curve = curves.emplace_back(Curve{name});
    curve.points.emplace_back(step_number(result, -1), scale * result.now.*figure);
    for (int step = 0; step < std::ssize(forecast.steps); ++step)
      curve.points.emplace_back(step_number(result, step), scale * forecast.steps[step].*figure);
  };
  add("this programme", result.forecast);
  for (const auto& [name, baseline] : result.baselines) add(spoken(name), baseline.forecast);
  return chart(curves, "end of " + step_noun(result));
}

std::string repairs_text(size_t count) {
  return fmt::format("{} repair{}", count, count == 1 ? "" : "s");
}

std::string next_works(const std::vector<TextRow>& rows) {
  if (rows.size() == 1) return paragraph("Nothing is to be repaired yet.");
  return paragraph(repairs_text(rows.size() - 1) +
                   ", by the time in good condition that each adds for its cost. The worst assets "
                   "need not come first.") +
         table_of(rows);
}

std::string later_works(const ProgrammeResult& result) {
  std::string html;
  for (int step = 1; step < std::ssize(result.budgets); ++step) {
    const std::vector<TextRow> rows = work_rows(result, step);
    if (rows.size() == 1) continue;
    html += folded_section(step_name(result, step) + ": " + repairs_text(rows.size() - 1),
                           table_of(rows));
  }
  if (html.empty()) return html;
  return paragraph(fmt::format(
             "These lists will change with the inspections to come. The chance is that of a repair "
             "in that very {}.",
             step_noun(result))) +
         html;
}

}  // namespace

std::string programme_page(const ProgrammeResult& result, const api::RunDescription& about) {
  const std::vector<TextRow> next = work_rows(result, 0);
  const int last = static_cast<int>(result.budgets.size()) - 1;
  const std::string first = step_name(result, 0);
  const std::string headline = figures(
      {{repairs_text(next.size() - 1),
        fmt::format("in {}, costing {}", first, amount_text(result.forecast.steps.at(0).spent))},
       {share_text(result.forecast.good_share), "in good condition, on average"},
       {share_text(result.forecast.steps.at(last).good_share),
        fmt::format("good after {}, from {} now", step_name(result, last),
                    share_text(result.now.good_share))},
       {amount_text(result.forecast.spent), "spent in all"}});
  return page(about.name,
              fmt::format("A repair programme for {} assets, from {} to {}. Good is {} or above.",
                          result.assets, first, step_name(result, last), result.good),
              headline + section("To repair in " + first, next_works(next)) +
                  side_by_side(section("Per cent in good condition",
                                       forecast_chart(result, &StepForecast::good_share, 100)),
                               section("Mean condition",
                                       forecast_chart(result, &StepForecast::mean_condition, 1))) +
                  side_by_side(section("Spending and condition by " + step_noun(result),
                                       table_of(step_rows(result))),
                               section("Against other policies, at the same budget",
                                       table_of(policy_rows(result)) +
                                           paragraph("The value is " + value_sentence(result)))) +
                  section(fmt::format("Likely repairs in later {}s", step_noun(result)),
                          later_works(result)),
              {.style = kProgrammeStyle});
}

}  // namespace rondo::programme
