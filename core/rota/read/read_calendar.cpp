#include "core/rota/read/read_calendar.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/config/names.h"
#include "core/io/time/zones.h"
#include "core/rota/model/cycle.h"
#include "core/rota/model/prepare.h"
#include "core/rota/read/read_times.h"
#include "core/run/statistics.h"
#include "core/service/read/read_problem.h"
#include "core/service/read/read_sites.h"

namespace rondo::rota {
namespace {

const std::vector<std::string> kCrewKeys = {"depot", "workdays", "shift",
                                            "break", "capacity", "shift_cost"};

double read_days(const Setting& setting, const RotaProblem& problem) {
  return std::min<double>(
      kLongestGapInDays, problem.base.clock.gap(setting) / static_cast<double>(problem.day_length));
}

VisitRules read_rules(const Setting& site, const RotaProblem& problem) {
  VisitRules rules{.open = problem.whole_day()};
  if (site["min_gap"].given())
    rules.min_gap = std::max(1, static_cast<int>(std::ceil(read_days(site["min_gap"], problem))));
  if (site["max_gap"].given()) {
    rules.max_gap = static_cast<int>(read_days(site["max_gap"], problem));
    if (rules.max_gap == 0)
      site["max_gap"].reject("a site is visited at most once a day, so give at least 1d");
  }
  if (site["days"].given()) rules.weekdays = read_weekdays(site["days"]);
  if (site["open"].given()) rules.open = read_hours(site["open"], problem.base.clock);
  if (site["patterns"].given()) rules.patterns = read_patterns(site["patterns"]);
  if (site["load"].given()) rules.load = site["load"].not_negative();
  if (site["last_visit"].given()) rules.last_visit = DateReader()(site["last_visit"]);
  return rules;
}

Break read_break(const Setting& keys, Hours shift, const Clock& clock) {
  const Setting length = keys.is_map() ? keys["length"] : keys;
  Break pause{static_cast<Time>(std::ceil(clock.duration(length)))};
  // Unless told otherwise, it starts in the middle third of the shift.
  const Time third = (shift.to - shift.from - pause.length) / 3;
  Hours within{shift.from + third, shift.to - third};
  if (keys.is_map()) {
    keys.allow({"length", "within"});
    if (keys["within"].given()) within = read_hours(keys["within"], clock);
  }
  pause.starts = {std::max(within.from, shift.from), std::min(within.to, shift.to) - pause.length};
  if (pause.starts.to < pause.starts.from)
    length.reject(
        "the break does not fit in its hours and the shift; shorten it, or widen \"within\"");
  return pause;
}

/// `own` is the crew's entry, and what it leaves out comes from the calendar.
Crew read_crew(const Setting& own, const Setting& calendar, const RotaProblem& problem,
               const Names& sites) {
  const auto key = [&](const char* name) { return own[name].given() ? own[name] : calendar[name]; };
  if (!key("depot").given()) own["depot"].reject("name the site where shifts start and end");
  const Setting hours = own["hours"].given() ? own["hours"] : key("shift");
  Crew crew{.depot = sites(key("depot")), .shift = read_hours(hours, problem.base.clock)};
  if (key("workdays").given()) crew.workdays = read_weekdays(key("workdays"));
  if (key("break").given() && (key("break").is_map() || key("break").text() != "none"))
    crew.pause = read_break(key("break"), crew.shift, problem.base.clock);
  if (key("capacity").given()) crew.capacity = key("capacity").not_negative();
  if (key("shift_cost").given()) crew.shift_cost = key("shift_cost").not_negative();
  if (crew.working_time() <= 0) hours.reject("it leaves no time to work in");
  return crew;
}

std::vector<Crew> read_crews(const Setting& calendar, const RotaProblem& problem) {
  const Names sites(problem.base.sites, "site");
  const Setting listed = calendar["crews"];
  std::vector<Crew> crews;
  if (!listed.is_list()) {
    crews.assign(listed.count_or(1, 1, kMostCrews), read_crew(calendar, calendar, problem, sites));
    for (size_t crew = 0; crew < crews.size(); ++crew) crews[crew].id = std::to_string(crew);
    return crews;
  }
  std::vector<std::string> keys = kCrewKeys;
  keys.insert(keys.end(), {"name", "id", "hours"});
  for (const Setting& item : listed.items()) {
    const Setting own = item.is_map() ? item : calendar;
    if (item.is_map()) item.allow(keys);
    const Setting name = item.is_map() ? item[item["id"].given() ? "id" : "name"] : item;
    Crew crew = read_crew(own, calendar, problem, sites);
    crew.id = name.given() ? name.text() : std::to_string(crews.size());
    if (std::ranges::count(crews, crew.id, &Crew::id) > 0)
      name.reject("another crew has this name");
    crews.push_back(std::move(crew));
    if (crews.size() > kMostCrews) break;
  }
  if (crews.empty() || crews.size() > kMostCrews)
    listed.reject(fmt::format("give from 1 to {} crews", kMostCrews));
  return crews;
}

/// A depot keeps its own hours, days and cost, and none of the defaults meant for the customers.
void read_depot(int site, const Entry& entry, RotaProblem& problem) {
  const Node own_keys = entry.own_keys();
  const Setting own(own_keys, entry.name);
  if (!own["visit_cost"].given()) problem.base.sites[site].visit_cost = 0;
  problem.rules[site] = read_rules(own, problem);
  make_depot(problem, site);
}

void fit_crew_to_depot(Crew& crew, const Setting& entry, const Config& config,
                       RotaProblem& problem) {
  VisitRules& depot = problem.rules[crew.depot];
  const DepotClash clash = keep_to_depot(crew, depot);
  if (clash == DepotClash::kNone) return;
  // A stored run must still open, even if the version that made it ignored its depot's rules.
  if (config.is_stored()) {
    depot = {.open = problem.whole_day(), .is_depot = true};
    return;
  }
  const bool by_hours = clash == DepotClash::kHours;
  entry[by_hours ? "open" : "days"].reject(fmt::format(
      "this depot is then closed whenever crew \"{}\" works; widen it, or change the crew's {}",
      crew.id, by_hours ? "shift" : "workdays"));
}

Preferences read_preferences(const Setting& keys) {
  keys.allow({"same_weekday", "same_crew", "even_workload", "same_days", "prompt_start"});
  const auto weight = [&](const char* key) {
    return keys[key].given() ? keys[key].not_negative() : 0;
  };
  return {weight("same_weekday"), weight("same_crew"), weight("even_workload"), weight("same_days"),
          weight("prompt_start")};
}

void read_cycle(const Setting& cycle, const Config& config, RotaProblem& problem) {
  problem.chose_cycle = !cycle.given() || cycle.text() == "auto";
  if (problem.chose_cycle) return;
  const double days = read_days(cycle, problem);
  if (days < 1 || days != std::floor(days))
    cycle.reject("it must be whole days, such as 4w or 10d, or auto");
  if (const std::string obstacle = why_not_cycle(problem, static_cast<int>(days));
      !obstacle.empty() && !config.is_stored())
    cycle.reject(obstacle);
  problem.set_cycle(static_cast<int>(days));
}

void check_time_zone(const Setting& zone, const RotaProblem& problem, Config& config) {
  // No place keeps a time that is much more than three hours from the sun's.
  constexpr double kMostHoursFromSun = 3.75;
  constexpr double kDegreesInHour = 15;
  const double offset = read_zone_offset(zone);
  std::vector<double> longitudes;
  for (const service::Site& site : problem.base.sites) {
    if (site.lon) longitudes.push_back(*site.lon);
  }
  const double hours =
      std::abs(std::remainder(offset - median_of(longitudes) / kDegreesInHour, 24));
  if (!longitudes.empty() && hours > kMostHoursFromSun) {
    config.warn(fmt::format(
        "{}: the time zone {} is about {:.0f} hours from the sites' own time, so an exported "
        "calendar would shift every visit; name the zone that they lie in",
        zone.node().location(), zone.text(), hours));
  }
}

}  // namespace

const EntryKind& contract_kind() {
  static const EntryKind kind = [] {
    EntryKind wider = service::site_kind();
    wider.columns.insert(
        wider.columns.end(),
        {{"min_gap", {"min_gap", "minimum gap"}, Cells::kTimes},
         {"max_gap", {"max_gap", "maximum gap"}, Cells::kTimes},
         {"days", {"days", "weekdays"}, Cells::kText},
         {"open", {"open", "opening hours", "time window"}, Cells::kWindows},
         {"patterns", {"patterns"}, Cells::kText},
         {"load", {"load", "demand"}},
         {"last_visit", {"last_visit", "last visited", "last visit date"}, Cells::kDates}});
    return wider;
  }();
  return kind;
}

RotaProblem read_rota_problem(Config& config) {
  const Setting root = config.root();
  for (const char* key : {"waits", "wait_cost"}) {
    if (root[key].given())
      root[key].fail("does not apply under a calendar, where waiting is free; remove it");
  }
  Faults faults;
  faults.attempt([&] {
    root.allow({"problem", "unit", "sites", "travel", "calendar", "from", "training", "search"});
  });
  const Setting calendar = root["calendar"];
  std::vector<std::string> keys = kCrewKeys;
  keys.insert(keys.end(), {"crews", "cycle", "start", "time_zone", "prefer"});
  faults.attempt([&] { calendar.allow(keys); });
  RotaProblem problem;
  std::vector<Entry> entries;
  faults.attempt([&] { problem.prefer = read_preferences(calendar["prefer"]); });
  faults.attempt([&] {
    problem.base.clock = Clock::read(root["unit"], root["travel"]["round"]);
    problem.day_length = day_length_by(problem.base.clock);
    if (problem.day_length == 0)
      root["unit"].reject("a calendar needs second, minute or hour, as in unit: minute");
    EntryKind kind = contract_kind();
    kind.try_out = [&](const Setting& site) { read_rules(site, problem); };
    problem.base = service::read_sites_and_travel(config, kind, entries, faults);
  });
  if (problem.size() > 0) faults.attempt([&] { problem.crews = read_crews(calendar, problem); });
  problem.rules.resize(problem.size());
  for (int site = 0; site < problem.size(); ++site) {
    faults.attempt([&] { problem.rules[site] = read_rules(entries[site].setting(), problem); });
    derive_required(problem, site);
  }
  for (Crew& crew : problem.crews) {
    faults.attempt([&] { read_depot(crew.depot, entries[crew.depot], problem); });
    faults.attempt(
        [&] { fit_crew_to_depot(crew, entries[crew.depot].setting(), config, problem); });
  }
  if (calendar["start"].given())
    faults.attempt([&] { set_start(problem, DateReader()(calendar["start"])); });
  if (calendar["time_zone"].given() && !config.is_stored())
    faults.attempt([&] { check_time_zone(calendar["time_zone"], problem, config); });
  problem.apply_rules();
  if (!problem.crews.empty())
    faults.attempt([&] { read_cycle(calendar["cycle"], config, problem); });
  faults.raise();
  return problem;
}

}  // namespace rondo::rota
