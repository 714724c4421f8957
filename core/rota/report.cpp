#include "core/rota/report.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/service/report.h"

namespace rondo::rota {
namespace {

std::string date_of(const RotaProblem& problem, int days_from_start) {
  return iso_date(problem.start.value_or(Date()) + std::chrono::days(days_from_start));
}

Json shift_report(const RotaProblem& problem, const WrittenRota& written, int slot) {
  const Tour& tour = written.rota[slot];
  const Timetable table = written.timetable_of(problem, slot);
  const int day = problem.day_of(slot);
  Json shift = {
      {"day", day}, {"crew", slot % problem.crew_count()}, {"crew_name", problem.crew_of(slot).id}};
  if (problem.start) shift["date"] = date_of(problem, problem.days_until(day));
  shift["weekday"] = weekday_name(
      problem.start ? (weekday_of(*problem.start) + problem.days_until(day)) % 7 : day % 7);
  Json visits = Json::array();
  double load = 0;
  for (size_t at = 0; at < tour.size(); ++at) {
    visits.push_back({{"site", problem.base.sites[tour[at]].id}, {"time", table.times[at]}});
    load += problem.rules[tour[at]].load;
  }
  shift.update(Json{{"leaves", table.leaves},
                    {"returns", table.returns},
                    {"work", shift_tally(problem, slot, tour).busy},
                    {"load", load}});
  if (table.break_starts) shift["break"] = *table.break_starts;
  shift["visits"] = std::move(visits);
  return shift;
}

Json crews_report(const RotaProblem& problem, const Rota& rota) {
  Json crews = Json::array();
  for (int crew = 0; crew < problem.crew_count(); ++crew) {
    int shifts = 0;
    size_t visits = 0;
    Time work = 0;
    for (int slot = crew; slot < problem.slots(); slot += problem.crew_count()) {
      shifts += rota[slot].empty() ? 0 : 1;
      visits += rota[slot].size();
      work += shift_tally(problem, slot, rota[slot]).busy;
    }
    const Crew& its = problem.crews[crew];
    crews.push_back({{"name", its.id},
                     {"depot", problem.base.sites[its.depot].id},
                     {"shifts", shifts},
                     {"visits", visits},
                     {"work", work}});
    if (its.pause) crews.back()["break_length"] = its.pause->length;
  }
  return crews;
}

Json summary_report(const RotaProblem& problem, const Rota& rota, const Tally& tally) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  std::vector<std::vector<Time>> gaps(problem.size());
  double serving = 0;
  for (int site = 0; site < problem.size(); ++site) {
    for (const int gap : gaps_between(days_of(problem, slots[site]), problem.days)) {
      gaps[site].push_back(gap * problem.day_length);
      serving += static_cast<double>(problem.base.sites[site].service);
    }
  }
  double available = 0;
  for (int slot = 0; slot < problem.slots(); ++slot)
    available +=
        problem.is_workday(slot) ? static_cast<double>(problem.crew_of(slot).working_time()) : 0;
  const auto busy = static_cast<double>(tally.busy);
  Json summary = {{"time_shares",
                   {{"travelling", (busy - serving) / available},
                    {"serving", serving / available},
                    {"waiting", 1 - busy / available}}}};
  summary.update(service::sites_summary(problem.base, gaps));
  summary["left_out"] = Json::array();
  for (int site = 0, listed = 0; site < problem.size(); ++site) {
    const VisitRules& rules = problem.rules[site];
    if (gaps[site].empty()) {
      if (!rules.is_depot) summary["left_out"].push_back(problem.base.sites[site].id);
      continue;
    }
    Json& entry = summary["sites"][listed++];
    entry["days"] = days_of(problem, slots[site]);
    if (rules.min_gap > 1) entry["min_gap"] = rules.min_gap * problem.day_length;
    if (rules.max_gap) entry["max_gap"] = *rules.max_gap * problem.day_length;
  }
  summary["crews"] = crews_report(problem, rota);
  return summary;
}

Json overdue_report(const RotaProblem& problem, const Rota& rota) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  Json overdue = Json::array();
  for (int site = 0; site < problem.size(); ++site) {
    const std::optional<int> due_in = problem.rules[site].due_in;
    const std::int64_t days = site_tally(problem, site, slots[site]).overdue_days;
    if (!due_in || days == 0 || slots[site].empty()) continue;
    overdue.push_back({{"site", problem.base.sites[site].id},
                       {"due", date_of(problem, *due_in)},
                       {"first_visit", date_of(problem, *due_in + static_cast<int>(days))},
                       {"days", days}});
  }
  return overdue;
}

}  // namespace

Json rota_report(const RotaProblem& problem, const WrittenRota& written) {
  const RotaScore total = score(problem, written.rota);
  const Tally& tally = total.tally;
  Json schedule = {{"period", problem.period()}};
  if (problem.start)
    schedule.update(Json{{"start", iso_date(*problem.start)}, {"start_day", problem.start_day}});
  schedule["shifts"] = Json::array();
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (!written.rota[slot].empty())
      schedule["shifts"].push_back(shift_report(problem, written, slot));
  }
  Json report = {{"problem", "service"},
                 {"value", total.value},
                 {"work", static_cast<double>(tally.busy) / static_cast<double>(problem.period())},
                 {"unit", problem.base.clock.unit},
                 {"schedule", std::move(schedule)},
                 {"summary", summary_report(problem, written.rota, tally)},
                 {"preferences",
                  {{"visits_off_weekday", tally.off_weekday},
                   {"visits_by_other_crew", tally.off_crew},
                   {"workload_spread_hours", std::sqrt(tally.unevenness(mean_shift_hours(problem)) /
                                                       std::max(1, tally.shifts))},
                   {"penalty", total.penalty}}}};
  if (problem.start) report["overdue"] = overdue_report(problem, written.rota);
  return report;
}

Json changes_report(const RotaProblem& problem, const Rota& rota, const EarlierRota& earlier) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  Json changes = {{"changed_days", score(problem, rota).tally.changed_days},
                  {"moved", Json::array()},
                  {"added", Json::array()},
                  {"dropped", earlier.dropped}};
  for (int site = 0; site < problem.size(); ++site) {
    const std::string& id = problem.base.sites[site].id;
    const std::optional<Days>& before = problem.rules[site].earlier_days;
    const Days days = days_of(problem, slots[site]);
    if (!before && !days.empty()) changes["added"].push_back(id);
    if (before && days != *before)
      changes["moved"].push_back({{"site", id}, {"from", *before}, {"to", days}});
  }
  return changes;
}

int best_start_day(const RotaProblem& problem, const Rota& rota) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  std::pair best(std::numeric_limits<std::int64_t>::max(), 0);
  for (int shift = 0; shift < problem.days; shift += problem.days % 7 == 0 ? 7 : 1) {
    std::int64_t overdue = 0;
    for (int site = 0; site < problem.size(); ++site) {
      int first = problem.days;
      for (const int slot : slots[site])
        first = std::min(first, (problem.days_until(problem.day_of(slot)) - shift + problem.days) %
                                    problem.days);
      overdue += std::max(0, first - problem.rules[site].due_in.value_or(first));
    }
    best = std::min(best, {overdue, shift});
  }
  return (problem.start_day + best.second) % problem.days;
}

}  // namespace rondo::rota
