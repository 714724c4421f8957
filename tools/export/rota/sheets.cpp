#include "tools/export/rota/sheets.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/table/table.h"
#include "core/rota/read/exported_visit.h"
#include "tools/export/rota/contact.h"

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

std::vector<std::string> visit_headers(const RotaResult& result) {
  std::vector<std::string> headers{"date", "weekday", "crew", "order", "arrival", "site"};
  if (!result.plan) headers.insert(headers.end(), {"week", "day", "cycle_days"});
  if (result.totals && result.totals->km) headers.insert(headers.end(), {"km", "shift_km"});
  const auto reloads = [](const PlannedShift& shift) {
    return std::ranges::any_of(shift.visits, &service::Visit::reload);
  };
  if (std::ranges::any_of(result.schedule.shifts, reloads)) headers.emplace_back("reload");
  if (result.partial() && !result.plan) headers.emplace_back("plan");
  return headers;
}

constexpr std::chrono::days kOneDay(1);

/// In a night shift, this may be more than a day.
TimeOfDay since_midnight(const Clock& clock, Time time) {
  return TimeOfDay(time * static_cast<Time>(clock.unit_seconds));
}

/// A customer is told the date on which the visit falls, and not that on which its shift began.
void add_appointment(const std::string& prefix, const Appointment& visit, const Clock& clock,
                     Sheet::Row& row) {
  const TimeOfDay time = since_midnight(clock, visit.time.value_or(0));
  row.emplace_back(prefix + "date", visit.date + std::chrono::floor<std::chrono::days>(time));
  if (visit.time) row.emplace_back(prefix + "time", time % kOneDay);
  if (visit.crew) row.emplace_back(prefix + "crew", *visit.crew);
}

}  // namespace

Sheet visit_sheet(const RotaResult& result, const std::string& crew) {
  std::map<std::string, Sheet::Row> columns;
  for (const service::SiteSummary& site : result.summary.sites)
    columns[site.site] = columns_of(site);
  const Clock clock = result.clock();
  Sheet sheet(visit_headers(result));
  sheet.add_hidden_column(ExportedVisit::kHeader);
  for (const PlannedShift& shift : result.schedule.shifts) {
    if (!crew.empty() && shift.crew_name != crew) continue;
    const std::optional<Date> day = shift.date;
    const Cell date = day ? Cell(*day) : Cell("");
    ExportedVisit exported{.date = day, .crew = guard_blanks(shift.crew_name)};
    if (!result.plan) exported.day = shift.day;
    for (const service::Visit& visit : shift.visits) {
      TimeOfDay arrival = since_midnight(clock, visit.time);
      if (arrival > kOneDay) arrival -= kOneDay;
      exported.arrival_seconds = static_cast<int>(arrival.count());
      ++exported.order;
      sheet.add({{"date", date},
                 {"weekday", std::string(weekday_name(shift.weekday))},
                 {"crew", exported.crew},
                 {"order", exported.order},
                 {"arrival", arrival},
                 {"site", guard_blanks(visit.site)},
                 {"week", shift.week()},
                 {"day", shift.day},
                 {"cycle_days", result.cycle_days()},
                 {"km", visit.km.value_or(0)},
                 {"shift_km", shift.km.value_or(0)},
                 {"reload", std::string(visit.reload ? "yes" : "")},
                 {"plan", fmt::format("partial: {} required left out", result.unmet.size())},
                 {ExportedVisit::kHeader, exported.text()}},
                columns[visit.site]);
    }
  }
  return sheet;
}

Sheet change_sheet(const RotaResult& result, const std::string& crew) {
  Sheet sheet({"site", "phone", "old_date", "old_time", "old_crew", "new_date", "new_time",
               "new_crew", "reason"});
  if (!result.plan) return sheet;
  const auto is_by_crew = [&](const std::optional<Appointment>& visit) {
    return visit && visit->crew == crew;
  };
  std::vector<VisitChange> changes = result.plan->changes;
  std::ranges::copy(result.plan->retimed, std::back_inserter(changes));
  for (const VisitChange& change : changes) {
    if (!crew.empty() && !is_by_crew(change.from) && !is_by_crew(change.to)) continue;
    const Contact contact = contact_of(change.notes);
    Sheet::Row row{
        {"site", guard_blanks(change.site)}, {"phone", contact.phone}, {"reason", change.reason}};
    if (change.from) add_appointment("old_", *change.from, result.clock(), row);
    if (change.to) add_appointment("new_", *change.to, result.clock(), row);
    sheet.add(std::move(row), cells_of(contact.other_notes));
  }
  return sheet;
}

std::string rota_workbook(const RotaResult& result, const std::string& crew) {
  std::vector<Worksheet> sheets;
  for (const CrewSummary& each : result.crews) {
    if (crew.empty() || each.name == crew)
      sheets.push_back(visit_sheet(result, each.name).worksheet(each.name));
  }
  if (result.plan) sheets.push_back(change_sheet(result, crew).worksheet("Changes"));
  return workbook_bytes(sheets);
}

}  // namespace rondo::rota
