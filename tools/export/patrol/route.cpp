#include "tools/export/patrol/route.h"

#include <fmt/chrono.h>

#include <algorithm>
#include <map>

#include "core/io/options.h"
#include "core/io/table/table.h"
#include "core/io/text/text.h"
#include "core/service/strategy_policy.h"
#include "tools/export/schedule/calendar_terms.h"
#include "tools/export/sheet.h"

namespace rondo::patrol {
namespace {

/// In units. By default it is a night's shift, unless that is no longer than one attack.
double duration_of_route(const PatrolResult& result, const std::string& wish) {
  constexpr double kSecondsInANight = 8 * 3600;
  constexpr double kAttacks = 10;
  const Clock clock = result.clock();
  const bool has_unit = !clock.unit.empty();
  if (wish.empty()) {
    const auto longest = static_cast<double>(
        std::ranges::max(result.targets, {}, &TargetSummary::attack_time).attack_time);
    const double night = has_unit ? kSecondsInANight / clock.unit_seconds : 0;
    return night > longest ? night : kAttacks * longest;
  }
  std::optional<double> units = parse_number(wish);
  if (const std::optional<double> seconds = parse_seconds(wish); !units && seconds && has_unit)
    units = *seconds / clock.unit_seconds;
  if (!units || *units <= 0) {
    throw InputError(fmt::format(
        "{} is \"{}\"; give {}", option_name("duration"), wish,
        has_unit ? "a time such as 8h" : "a number above 0, since this run has no unit"));
  }
  return *units;
}

/// The guard sets out from the first site that it keeps coming to, and walks until the time is up.
std::vector<service::Visit> draw_route(const PatrolResult& result, const ExportOptions& options) {
  constexpr size_t kMostStops = 100'000;
  const double duration = duration_of_route(result, options.duration);
  std::map<std::pair<std::string, std::string>, Time> times;
  for (const Passage& passage : result.passages) times[{passage.from, passage.to}] = passage.time;
  service::StrategyPolicy policy(result.strategy, options.seed);
  std::vector<service::Visit> route{{result.memory.front().first, 0}};
  for (int memory = 0; static_cast<double>(route.back().time) < duration;) {
    if (route.size() == kMostStops) {
      throw InputError(fmt::format("this route would have more than {} stops; give a shorter {}",
                                   kMostStops, option_name("duration")));
    }
    const service::StrategyPolicy::Step step = policy.next(route.back().site, memory);
    route.push_back({step.site, route.back().time + times.at({route.back().site, step.site})});
    memory = step.memory;
  }
  return route;
}

}  // namespace

std::string route_csv(const PatrolResult& result, const ExportRequest& request) {
  const Clock clock = result.clock();
  const std::optional<WallTime> start = start_in(request.options);
  if (start && clock.unit.empty()) {
    throw InputError(
        fmt::format("{} needs real times, and this run has bare numbers; train it with a unit, as "
                    "in unit: minute",
                    option_name("start")));
  }
  std::optional<TimeZone> zone;
  if (!request.options.time_zone.empty()) zone.emplace(request.options.time_zone);
  std::map<std::string, Sheet::Row> notes;
  for (const service::SiteDescription& site : request.describe().sites)
    notes[site.site] = cells_of(site.notes);
  std::vector<std::string> headers{"stop", "site", "time"};
  if (start) headers.emplace_back("at");
  Sheet sheet(headers);
  int stop = 0;
  for (const service::Visit& visit : draw_route(result, request.options)) {
    Sheet::Row row{{"stop", ++stop}, {"site", guard_blanks(visit.site)}, {"time", visit.time}};
    if (start) {
      const std::chrono::seconds later(visit.time * static_cast<Time>(clock.unit_seconds));
      const WallTime at = zone ? zone->to_local(zone->to_utc(*start) + later) : *start + later;
      row.emplace_back("at", fmt::format("{:%F %T}", fmt::gmtime(at.time_since_epoch().count())));
    }
    sheet.add(std::move(row), notes[visit.site]);
  }
  return sheet.csv();
}

std::string route_calendar(const PatrolResult& result, const ExportRequest& request) {
  api::RunDescription about = request.describe();
  service::CycleResult night;
  night.unit = result.unit;
  night.schedule.visits = draw_route(result, request.options);
  night.schedule.period = night.schedule.visits.back().time;
  CalendarTerms terms = calendar_terms(request, about);
  terms.repeats = false;
  // One night's events must not replace those of another.
  terms.ids_from_name = true;
  about.name += ", " + ics_time(terms.start);
  return ics_text(Itinerary(night, about), terms, request.progress);
}

}  // namespace rondo::patrol
