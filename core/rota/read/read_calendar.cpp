#include "core/rota/read/read_calendar.h"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "core/io/time/zones.h"
#include "core/rota/model/cycle.h"
#include "core/rota/model/prepare.h"
#include "core/rota/read/read_contract.h"
#include "core/rota/read/read_crews.h"
#include "core/rota/read/read_days_off.h"
#include "core/run/statistics.h"
#include "core/service/read/read_problem.h"
#include "core/service/read/read_sites.h"

namespace rondo::rota {
namespace {

/// A depot keeps its own hours, days and costs, and none of the defaults meant for the customers.
void read_depot(int site, const Entry& entry, ContractReader& reader, RotaProblem& problem) {
  const Node own_keys = entry.own_keys();
  const Setting own(own_keys, entry.name);
  if (!own["visit_cost"].given()) problem.base.sites[site].visit_cost = 0;
  if (!own["service"].given()) problem.base.sites[site].service = 0;
  problem.rules[site] = reader.rules_of(own);
  make_depot(problem, site);
}

void fit_crew_to_depot(Crew& crew, int depot, const Setting& entry, const Config& config,
                       RotaProblem& problem) {
  const DepotClash clash = keep_to_depot(crew, depot, problem);
  if (clash == DepotClash::kNone) return;
  // A stored run must still open, even if the version that made it ignored its depot's rules.
  if (config.is_stored()) {
    problem.rules[depot] = {.open = problem.whole_day(), .is_depot = true};
    return;
  }
  const bool by_hours = clash == DepotClash::kHours;
  entry[by_hours ? "open" : "days"].reject(fmt::format(
      "this depot is then closed whenever crew \"{}\" works; widen it, or change the crew's {}",
      crew.id, by_hours ? "shift" : "workdays"));
}

void read_contracts(const std::vector<Entry>& entries, Config& config, RotaProblem& problem,
                    Faults& faults) {
  ContractReader reader(config, problem);
  const std::vector<int> depots = depots_of(problem.crews);
  problem.rules.resize(problem.size());
  for (int site = 0; site < problem.size(); ++site) {
    if (std::ranges::binary_search(depots, site)) {
      faults.attempt([&] { read_depot(site, entries[site], reader, problem); });
      continue;
    }
    const Setting keys = entries[site].setting();
    VisitRules& rules = problem.rules[site];
    faults.attempt([&] { rules = reader.rules_of(keys); });
    if (!problem.crews.empty()) faults.attempt([&] { reader.read_who_serves(keys, rules); });
    // A payoff that could not be read has no due gap, and its fault has been told already.
    if (problem.base.sites[site].payoff.latest) {
      faults.attempt([&] { reader.read_terms(keys, problem.base.sites[site], rules); });
    } else {
      faults.attempt([&] { reader.pass_over_priority(keys); });
    }
    derive_required(problem, site);
  }
  for (std::string& warning : reader.warnings()) config.warn(std::move(warning));
  for (Crew& crew : problem.crews) {
    for (const int depot : std::set{crew.depot, crew.end()})
      faults.attempt(
          [&] { fit_crew_to_depot(crew, depot, entries[depot].setting(), config, problem); });
  }
}

double read_cost_per_km(const Setting& cost, const RotaProblem& problem) {
  if (!cost.given()) return 0;
  if (!problem.base.roads && !problem.base.travel_times.empty() && cost.not_negative() > 0)
    cost.fail(
        "needs distances, and this travel has only times; give travel a speed, a map or a server, "
        "or use cost_per_time");
  return cost.not_negative();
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
         {"last_visit", {"last_visit", "last visited", "last visit date"}, Cells::kDates},
         {.key = "needs", .headers = {"needs"}, .cells = Cells::kText, .only_if_named = true},
         {.key = "crew", .headers = {"crew"}, .cells = Cells::kText, .only_if_named = true},
         {.key = "times", .headers = {"times"}, .cells = Cells::kCounts, .only_if_named = true},
         {.key = "apart", .headers = {"apart"}, .cells = Cells::kTimes, .only_if_named = true},
         {.key = "priority", .headers = {"priority"}, .cells = Cells::kText, .only_if_named = true},
         {.key = "closed", .headers = {"closed"}, .cells = Cells::kText, .only_if_named = true}});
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
    root.allow(
        {"problem", "unit", "sites", "travel", "calendar", "from", "plan", "training", "search"});
  });
  const Setting calendar = root["calendar"];
  std::vector<std::string> keys = crew_keys();
  keys.insert(keys.end(), {"crews", "cycle", "start", "time_zone", "prefer", "contracts",
                           "finish_by_closing", "holidays", "away", "closed"});
  faults.attempt([&] { calendar.allow(keys); });
  RotaProblem problem;
  std::vector<Entry> entries;
  faults.attempt([&] { problem.prefer = read_preferences(calendar["prefer"]); });
  faults.attempt([&] {
    problem.finish_by_closing = calendar["finish_by_closing"].flag_or(false);
    if (calendar["contracts"].given())
      problem.contracts = static_cast<Contracts>(
          calendar["contracts"].choice({"priced", "hard", "stretch", "drop"}));
  });
  faults.attempt([&] {
    problem.base.clock = Clock::read(root["unit"], root["travel"]["round"]);
    problem.day_length = day_length_by(problem.base.clock);
    if (problem.day_length == 0)
      root["unit"].reject("a calendar needs second, minute or hour, as in unit: minute");
    EntryKind kind = contract_kind();
    kind.try_out = [&](const Setting& site) { ContractReader(config, problem).rules_of(site); };
    problem.base = service::read_sites_and_travel(config, kind, entries, faults);
  });
  if (problem.size() > 0) faults.attempt([&] { problem.crews = read_crews(calendar, problem); });
  read_contracts(entries, config, problem, faults);
  faults.attempt(
      [&] { problem.cost_per_km = read_cost_per_km(root["travel"]["cost_per_km"], problem); });
  if (calendar["start"].given())
    faults.attempt([&] { set_start(problem, DateReader()(calendar["start"])); });
  if (calendar["time_zone"].given() && !config.is_stored())
    faults.attempt([&] { check_time_zone(calendar["time_zone"], problem, config); });
  problem.apply_rules();
  if (!problem.crews.empty()) {
    faults.attempt([&] { read_cycle(calendar["cycle"], config, problem); });
    faults.attempt([&] { problem.days_off = read_days_off(config, entries, problem); });
  }
  faults.raise();
  return problem;
}

}  // namespace rondo::rota
