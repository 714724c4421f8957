#include "tools/export/schedule/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/export/text_table.h"

namespace rondo {

std::string site_table(const service::ScheduleResult& result) {
  const Clock clock = result.clock();
  const auto time_or_blank = [&](std::optional<Time> time) {
    return time && *time > 0 ? clock.format(*time) : "";
  };
  std::vector<service::SiteSummary> sites = result.summary.sites;
  std::ranges::stable_sort(sites, std::greater(),
                           [](const auto& site) { return site.late_by.value_or(0); });
  std::vector<TextRow> rows{{"site", "visits", "gaps", "asked", "late by"}};
  for (const service::SiteSummary& site : sites) {
    std::string gaps = clock.format(site.shortest_gap);
    if (site.longest_gap != site.shortest_gap) gaps += " to " + clock.format(site.longest_gap);
    std::string asked = time_or_blank(site.asked_at_least);
    if (site.asked_at_most)
      asked += (asked.empty() ? "within " : " to ") + clock.format(*site.asked_at_most);
    // A rota's sites have so many hard rules that its summary lists none.
    if (site.max_gap && site.days.empty())
      asked += (asked.empty() ? "max_gap " : ", max_gap ") + clock.format(*site.max_gap);
    rows.push_back(
        {site.site, std::to_string(site.visits), gaps, asked, time_or_blank(site.late_by)});
  }
  return "Sites, the latest first\n" + aligned(rows, "the JSON") +
         listed("Left out", result.summary.left_out);
}

std::string value_lines(const service::ScheduleResult& result) {
  std::string text = fmt::format("Value  {:.7g} per {}\n", result.value,
                                 result.unit.empty() ? "unit of time" : result.unit);
  if (!result.bound) return text;
  const double gap = result.gap();
  text += fmt::format("Bound  {:.7g}: ", *result.bound);
  return text +
         (gap == 0
              ? "no schedule is worth more, though one might take less work\n"
              : fmt::format("no schedule is better by more than {:.3g} ({:.3g}%)\n", gap,
                            100 * gap / std::max(std::abs(*result.bound), std::abs(result.value))));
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
