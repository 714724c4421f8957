#include "tools/export/rota_export.h"

#include <fmt/ranges.h>

#include <map>

#include "core/io/table/table.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo {
namespace {

int cycle_days(const Json& result) {
  return static_cast<int>(result.at("schedule").value("period", 0.0) *
                          clock_of(result).unit_seconds / 86400);
}

std::string changes_text(const Json& changes) {
  std::vector<TextRow> rows{{"site", "was on days", "is on days"}};
  for (const Json& move : changes.at("moved")) {
    rows.push_back({move.at("site"),
                    fmt::format("{}", fmt::join(move.at("from").get<std::vector<int>>(), " ")),
                    fmt::format("{}", fmt::join(move.at("to").get<std::vector<int>>(), " "))});
  }
  return fmt::format(
      "Since the earlier rota, {} visit days have changed\n{}{}{}\n",
      changes.at("changed_days").dump(), rows.size() > 1 ? aligned(rows, "the JSON") : "",
      listed("Added", changes.at("added")), listed("Dropped", changes.at("dropped")));
}

}  // namespace

Clock clock_of(const Json& result) {
  const std::string unit = result.value("unit", "");
  const double seconds = unit.empty() ? 0 : seconds_in_unit(unit).value_or(0);
  if (!unit.empty() && seconds < 1) throw std::out_of_range("no unit is called " + unit);
  return {unit, seconds};
}

Json dated(Json result, std::optional<Date> start) {
  Json& schedule = result.at("schedule");
  const int cycle = cycle_days(result);
  std::optional<Date> own;
  if (schedule.contains("start")) own = parse_date(schedule.at("start").get<std::string>());
  if (!start) start = own;
  if (!start) return result;
  const std::int64_t first =
      own ? schedule.value("start_day", 0) + (*start - *own).count() : weekday_of(*start);
  schedule["start"] = iso_date(*start);
  schedule["start_day"] = day_in_cycle(first, cycle);
  for (Json& shift : schedule.at("shifts")) {
    const Date date =
        *start + std::chrono::days(day_in_cycle(shift.value("day", 0) - first, cycle));
    shift["date"] = iso_date(date);
    shift["weekday"] = weekday_name(weekday_of(date));
  }
  std::ranges::stable_sort(schedule.at("shifts").get_ref<Json::array_t&>(), {},
                           [](const Json& shift) { return shift.value("date", ""); });
  return result;
}

std::string rota_csv(const Json& result) {
  std::map<std::string, Json> columns;
  for (const Json& site : result.at("summary").at("sites")) {
    Json& own = columns[site.at("site")] = site.value("notes", Json::object());
    for (const char* key : {"lat", "lon", "x", "y"}) {
      if (site.contains(key) && !own.contains(key)) own[key] = site[key];
    }
  }
  std::vector<std::string> headers{"date", "weekday", "crew", "order",     "arrival",
                                   "site", "week",    "day",  "cycle_days"};
  if (result.value("partial", false)) headers.emplace_back("plan");
  const Clock clock = clock_of(result);
  Sheet sheet(headers);
  for (const Json& shift : result.at("schedule").at("shifts")) {
    int order = 0;
    for (const Json& visit : shift.at("visits")) {
      sheet.add({{"date", shift.value("date", "")},
                 {"weekday", shift.at("weekday")},
                 {"crew", guard_blanks(shift.at("crew_name"))},
                 {"order", ++order},
                 {"arrival", clock.time_of_day(visit.at("time"))},
                 {"site", guard_blanks(visit.at("site"))},
                 {"week", shift.value("day", 0) / 7 + 1},
                 {"day", shift.at("day")},
                 {"cycle_days", cycle_days(result)},
                 {"plan", fmt::format("partial: {} required left out",
                                      result.contains("unmet") ? result.at("unmet").size() : 0)}},
                columns[visit.at("site")]);
    }
  }
  return sheet.csv();
}

std::string shift_table(const Json& result) {
  constexpr size_t kWidest = 60;
  const Clock clock = clock_of(result);
  std::vector<TextRow> rows{{"day", "crew", "hours", "visits", "route"}};
  size_t visits = 0;
  for (const Json& shift : result.at("schedule").at("shifts")) {
    std::string route;
    for (const Json& visit : shift.at("visits")) {
      route += route.empty() ? "" : ", ";
      if (route.size() > kWidest) {
        route += "...";
        break;
      }
      route += visit.value("site", "");
    }
    visits += shift.at("visits").size();
    rows.push_back(
        {fmt::format("{} {}", shift.value("weekday", ""),
                     shift.value("date", shift.at("day").dump())),
         shift.at("crew_name"),
         clock.time_of_day(shift.at("leaves")) + '-' + clock.time_of_day(shift.at("returns")),
         std::to_string(shift.at("visits").size()), route});
  }
  return fmt::format("{}: {} visits in {} shifts, repeated every {}\n{}",
                     result.value("partial", false) ? "Partial rota" : "Schedule", visits,
                     rows.size() - 1, clock.format(result.at("schedule").at("period")),
                     aligned(rows, "the export"));
}

std::string rota_remarks(const Json& result) {
  std::string text;
  if (const Json overdue = result.value("overdue", Json::array()); !overdue.empty()) {
    std::vector<TextRow> rows{{"site", "due", "first visit", "days"}};
    for (const Json& site : overdue)
      rows.push_back(
          {site.at("site"), site.at("due"), site.at("first_visit"), site.at("days").dump()});
    text += "Overdue at the first visit\n" + aligned(rows, "the JSON") + '\n';
  }
  if (result.contains("changes")) text += changes_text(result.at("changes"));
  for (const Json& site : result.value("unmet", Json::array()))
    text += "Unmet  " + printable(site.at("message")) + '\n';
  const Json& wishes = result.at("preferences");
  return text +
         fmt::format(
             "Habits {} visits off their site's usual weekdays, {} by another than its usual "
             "crew; shifts differ by {:.1f}h\n",
             wishes.at("visits_off_weekday").dump(), wishes.at("visits_by_other_crew").dump(),
             wishes.value("workload_spread_hours", 0.0));
}

}  // namespace rondo
