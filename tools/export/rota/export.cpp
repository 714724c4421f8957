#include "tools/export/rota/export.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/table/table.h"
#include "tools/export/plan/calendar.h"
#include "tools/export/schedule/calendar_terms.h"
#include "tools/export/schedule/map.h"
#include "tools/export/schedule/page.h"
#include "tools/export/sheet.h"

namespace rondo::rota {
namespace {

/// A site's own columns, its position for a driver's map, and its rules.
Sheet::Row columns_of(const service::SiteSummary& site) {
  Sheet::Row columns = cells_of(site.notes);
  const service::Position& position = site.position;
  for (const auto& [name, value] : {std::pair{"lat", position.lat},
                                    {"lon", position.lon},
                                    {"x", position.x},
                                    {"y", position.y}}) {
    if (value && find_named(site.notes, name) == nullptr) columns.emplace_back(name, *value);
  }
  for (const auto& [name, text] : site.rules) {
    if (find_named(site.notes, name) == nullptr) columns.emplace_back(name, text);
  }
  return columns;
}

/// A row for each visit. `evaluate` and a later run's `from` read it back.
std::string rota_csv(const RotaResult& result) {
  std::map<std::string, Sheet::Row> columns;
  for (const service::SiteSummary& site : result.summary.sites)
    columns[site.site] = columns_of(site);
  std::vector<std::string> headers{"date", "weekday", "crew", "order",     "arrival",
                                   "site", "week",    "day",  "cycle_days"};
  if (result.totals && result.totals->km) headers.insert(headers.end(), {"km", "shift_km"});
  const auto reloads = [](const PlannedShift& shift) {
    return std::ranges::any_of(shift.visits, &service::Visit::reload);
  };
  if (std::ranges::any_of(result.schedule.shifts, reloads)) headers.emplace_back("reload");
  if (result.partial()) headers.emplace_back("plan");
  const Clock clock = result.clock();
  const Time day_length = result.schedule.period / result.cycle_days();
  Sheet sheet(headers);
  for (const PlannedShift& shift : result.schedule.shifts) {
    int order = 0;
    const std::optional<Date> day = shift.date;
    const std::string date = day ? iso_date(*day) : "";
    for (const service::Visit& visit : shift.visits) {
      sheet.add({{"date", date},
                 {"weekday", std::string(weekday_name(shift.weekday))},
                 {"crew", guard_blanks(shift.crew_name)},
                 {"order", ++order},
                 {"arrival", clock.time_of_day(visit.time > day_length ? visit.time - day_length
                                                                       : visit.time)},
                 {"site", guard_blanks(visit.site)},
                 {"week", shift.week()},
                 {"day", shift.day},
                 {"cycle_days", result.cycle_days()},
                 {"km", visit.km.value_or(0)},
                 {"shift_km", shift.km.value_or(0)},
                 {"reload", std::string(visit.reload ? "yes" : "")},
                 {"plan", fmt::format("partial: {} required left out", result.unmet.size())}},
                columns[visit.site]);
    }
  }
  return sheet.csv();
}

Date day_of(WallTime time) { return std::chrono::floor<std::chrono::days>(time); }

}  // namespace

std::optional<std::string> exported(const RotaResult& result, const ExportRequest& request) {
  if (request.format == api::Format::kIcs) {
    if (result.plan) return plan_calendar(result, request);
    const api::RunDescription about = request.describe();
    const CalendarTerms terms = calendar_terms(request, about, result.schedule.start, result.crews);
    return ics_text(Itinerary(dated(result, day_of(terms.start)), about), terms, request.progress);
  }
  const std::optional<WallTime> start = start_in(request.options);
  const RotaResult on_dates = start ? dated(result, day_of(*start)) : dated(result);
  if (request.format == api::Format::kCsv) return rota_csv(on_dates);
  if (request.format == api::Format::kHtml) return schedule_page(on_dates, request.describe());
  return geojson_text(Itinerary(on_dates, request.describe()));
}

}  // namespace rondo::rota
