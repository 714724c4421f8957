#include <fmt/ranges.h>

#include <algorithm>

#include "tools/export/rota/export.h"
#include "tools/export/schedule/text.h"
#include "tools/export/text_table.h"

namespace rondo::rota {
namespace {

std::string route_text(const PlannedShift& shift) {
  constexpr size_t kWidest = 60;
  std::string route;
  for (const service::Visit& visit : shift.visits) {
    route += route.empty() ? "" : ", ";
    if (route.size() > kWidest) return route + "...";
    route += visit.reload ? "reload at " + visit.site : visit.site;
  }
  return route;
}

std::string shift_table(const RotaResult& result) {
  const Clock clock = result.clock();
  std::vector<TextRow> rows{{"day", "crew", "hours", "visits", "route"}};
  const bool has_km = result.totals && result.totals->km;
  if (has_km) rows.back().insert(rows.back().end() - 1, "km");
  size_t visits = 0;
  for (const PlannedShift& shift : result.schedule.shifts) {
    const auto its_visits = std::ranges::count(shift.visits, false, &service::Visit::reload);
    visits += its_visits;
    rows.push_back({fmt::format("{} {}", weekday_name(shift.weekday),
                                shift.date ? iso_date(*shift.date) : std::to_string(shift.day)),
                    shift.crew_name,
                    clock.time_in_shift(shift.leaves) + '-' + clock.time_in_shift(shift.returns),
                    std::to_string(its_visits), route_text(shift)});
    if (has_km)
      rows.back().insert(rows.back().end() - 1, fmt::format("{:.1f}", shift.km.value_or(0)));
  }
  return fmt::format("{}: {} visits in {} shifts, repeated every {}\n{}",
                     result.partial() ? "Partial rota" : "Schedule", visits, rows.size() - 1,
                     clock.format(result.schedule.period), aligned(rows, "the export"));
}

std::string overdue_text(const std::vector<OverdueSite>& overdue) {
  if (overdue.empty()) return "";
  std::vector<TextRow> rows{{"site", "due", "first visit", "days"}};
  for (const OverdueSite& site : overdue)
    rows.push_back(
        {site.site, iso_date(site.due), iso_date(site.first_visit), std::to_string(site.days())});
  return "Overdue at the first visit\n" + aligned(rows, "the JSON") + '\n';
}

std::string changes_text(const Changes& changes) {
  std::vector<TextRow> rows{{"site", "was on days", "is on days"}};
  for (const Changes::Move& move : changes.moved) {
    rows.push_back({move.site, fmt::format("{}", fmt::join(move.from, " ")),
                    fmt::format("{}", fmt::join(move.to, " "))});
  }
  return fmt::format("Since the earlier rota, {} visit days have changed\n{}{}{}\n",
                     changes.changed_days, rows.size() > 1 ? aligned(rows, "the JSON") : "",
                     listed("Added", changes.added), listed("Dropped", changes.dropped));
}

std::string reasons_text(const std::vector<UnmetSite>& reasons) {
  constexpr size_t kMostLines = 5;
  std::string text;
  for (size_t at = 0; at < std::min(reasons.size(), kMostLines); ++at)
    text += "Why    " + printable(reasons[at].message) + '\n';
  if (reasons.size() > kMostLines)
    text += fmt::format("       and {} more in the JSON and on the page\n",
                        reasons.size() - kMostLines);
  return text;
}

std::string totals_line(const Totals& totals) {
  return fmt::format(
      "Totals {} visits, {:.1f} hours{}, a cost of {:.7g} and {} late site{} in a cycle\n",
      totals.visits, totals.hours, totals.km ? fmt::format(", {:.1f} km", *totals.km) : "",
      totals.cost, totals.late_sites, totals.late_sites == 1 ? "" : "s");
}

std::string preferences_line(const PreferenceSummary& preferences) {
  return fmt::format(
      "Habits {} visits off their site's usual weekdays, {} by another than its usual "
      "crew; shifts differ by {:.1f}h\n",
      preferences.visits_off_weekday, preferences.visits_by_other_crew,
      preferences.workload_spread_hours);
}

}  // namespace

std::string summary_of(const RotaResult& result) {
  std::string text = shift_table(dated(result)) + '\n' + site_table(result) + '\n';
  if (result.overdue) text += overdue_text(*result.overdue);
  if (result.changes) text += changes_text(*result.changes);
  for (const UnmetSite& site : result.unmet) text += "Unmet  " + printable(site.message) + '\n';
  text += reasons_text(result.reasons);
  if (result.totals) text += totals_line(*result.totals);
  return text + preferences_line(result.preferences) + value_lines(result) +
         worth_line("gradient's proposal", result.sampled_value) + closing_lines(result);
}

}  // namespace rondo::rota
