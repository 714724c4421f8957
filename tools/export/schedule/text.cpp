#include "tools/export/schedule/text.h"

#include <fmt/format.h>

#include <algorithm>

#include "tools/export/text_table.h"

namespace rondo {

std::string headline_text(const Headline& headline) {
  std::vector<TextRow> rows;
  rows.reserve(headline.figures.size());
  for (const Figure& figure : headline.figures)
    rows.push_back({figure.name, figure.number, figure.remark});
  return headline.extent + '\n' + aligned(rows, "the JSON");
}

std::string site_table(const service::ScheduleResult& result, bool repeats) {
  const Clock clock = result.clock();
  const auto time_or_blank = [&](std::optional<Time> time) {
    return time && *time > 0 ? clock.format(*time) : "";
  };
  std::vector<service::SiteSummary> sites = result.summary.sites;
  std::ranges::stable_sort(sites, std::greater(),
                           [](const auto& site) { return site.late_by.value_or(0); });
  std::vector<TextRow> rows{{"site", "visits", "gaps", "asked", "late by"}};
  for (const service::SiteSummary& site : sites) {
    std::string asked = time_or_blank(site.asked_at_least);
    if (site.asked_at_most)
      asked += (asked.empty() ? "within " : " to ") + clock.format(*site.asked_at_most);
    // A rota's sites have so many hard rules that its summary lists none.
    if (site.max_gap && site.days.empty())
      asked += (asked.empty() ? "max_gap " : ", max_gap ") + clock.format(*site.max_gap);
    rows.push_back({site.site, std::to_string(site.visits), gaps_text(site, clock), asked,
                    lateness_text(site, clock, repeats)});
  }
  return "Sites, the latest first\n" + aligned(rows, "the JSON") +
         listed("Left out", result.summary.left_out);
}

std::string value_lines(const service::ScheduleResult& result) {
  std::string text = fmt::format("Value  {:.7g} per {}\n", result.value,
                                 result.unit.empty() ? "unit of time" : result.unit);
  if (!result.bound) return text;
  text += fmt::format("Bound  {:.7g}: ", *result.bound);
  return text + (result.gap() == 0
                     ? "no schedule is worth more, though one might take less work\n"
                     : fmt::format("no schedule is better by more than {:.3g}\n", result.gap()));
}

std::string worth_line(std::string_view what, std::optional<double> value) {
  return value ? fmt::format("       The {} is worth {:.7g}\n", what, *value) : "";
}

std::string closing_lines(const service::ScheduleResult& result) {
  const service::TimeShares& shares = result.summary.time_shares;
  return fmt::format("Time   {:.1f}% travelling, {:.1f}% serving, {:.1f}% waiting\n",
                     100 * shares.travelling, 100 * shares.serving, 100 * shares.waiting) +
         saved_line(result, "get the schedule with: rondo export {} --format csv");
}

}  // namespace rondo
