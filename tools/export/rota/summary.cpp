#include <fmt/ranges.h>

#include <algorithm>

#include "tools/export/plan/changes.h"
#include "tools/export/rota/export.h"
#include "tools/export/schedule/headline.h"
#include "tools/export/schedule/text.h"
#include "tools/export/text_table.h"

namespace rondo::rota {
namespace {

const char* title_of(const RotaResult& result) {
  if (result.plan) return result.partial() ? "Plan that breaks a hard rule: " : "Plan: ";
  return result.partial() ? "Partial rota: " : "Schedule: ";
}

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
  for (const PlannedShift& shift : result.schedule.shifts) {
    const auto its_visits = std::ranges::count(shift.visits, false, &service::Visit::reload);
    rows.push_back({fmt::format("{} {}", weekday_name(shift.weekday),
                                shift.date ? iso_date(*shift.date) : std::to_string(shift.day)),
                    shift.crew_name,
                    clock.time_in_shift(shift.leaves) + '-' + clock.time_in_shift(shift.returns),
                    std::to_string(its_visits), route_text(shift)});
    if (has_km)
      rows.back().insert(rows.back().end() - 1, fmt::format("{:.1f}", shift.km.value_or(0)));
  }
  return "Shifts\n" + aligned(rows, "the export");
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

/// Says why sites are late or left out, and names all of those that are required.
std::string troubles_text(const RotaResult& result) {
  constexpr size_t kMostLines = 5;
  const std::vector<UnmetSite>& reasons = result.reasons;
  std::string text;
  for (const UnmetSite& site : result.unmet) text += "Unmet  " + printable(site.message) + '\n';
  for (size_t at = 0; at < std::min(reasons.size(), kMostLines); ++at)
    text += "Why    " + printable(reasons[at].message) + '\n';
  if (reasons.size() > kMostLines)
    text += fmt::format("       and {} more in the JSON and on the page\n",
                        reasons.size() - kMostLines);
  return text;
}

std::string preferences_line(const PreferenceSummary& preferences) {
  return fmt::format(
      "Habits {} off their site's usual weekdays, {} by another than its usual "
      "crew; shifts differ by {:.1f}h\n",
      counted(preferences.visits_off_weekday, "visit"), preferences.visits_by_other_crew,
      preferences.workload_spread_hours);
}

}  // namespace

std::string summary_of(const RotaResult& result) {
  std::string text = title_of(result) + headline_text(headline_of(result)) + '\n';
  if (const std::string troubles = troubles_text(result); !troubles.empty())
    text += troubles + '\n';
  if (result.changes) text += changes_text(*result.changes);
  text += plan_changes_text(result) + shift_table(dated(result)) + '\n' +
          site_table(with_overdue_as_late(result), !result.plan) + '\n';
  if (result.overdue) text += overdue_text(*result.overdue);
  return text + preferences_line(result.preferences) + value_lines(result) +
         worth_line("gradient's proposal", result.sampled_value) + closing_lines(result);
}

}  // namespace rondo::rota
