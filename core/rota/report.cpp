#include "core/rota/report.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/service/kilometres.h"
#include "core/service/report.h"

namespace rondo::rota {
namespace {

Date date_of(const RotaProblem& problem, std::int64_t days_from_start) {
  return problem.start.value_or(Date()) + std::chrono::days(days_from_start);
}

PlannedShift shift_report(const RotaProblem& problem, int slot, const Tour& tour,
                          const Timetable& table) {
  const Crew& crew = problem.crew_of(slot);
  const int day = problem.day_of(slot);
  PlannedShift shift{.day = day,
                     .crew = slot % problem.crew_count(),
                     .crew_name = crew.id,
                     .weekday = weekday_of_day(day),
                     .leaves = table.leaves,
                     .returns = table.returns,
                     .work = tour_sums(problem, slot, tour).busy,
                     .break_starts = table.break_starts};
  if (problem.start) {
    const Date date = date_of(problem, problem.days_until(day));
    shift.date = date;
    shift.weekday = weekday_of(date);
  }
  for (size_t at = 0; at < tour.size(); ++at) {
    shift.visits.push_back({problem.base.sites[tour[at]].id, table.times[at]});
    shift.visits.back().reload = problem.rules[tour[at]].is_depot;
    shift.load += problem.rules[tour[at]].load;
  }
  for (const Hours& pause : table.breaks) {
    if (crew.break_count() > 1) shift.breaks.push_back({pause.from, pause.to - pause.from});
  }
  SitePath path{crew.depot};
  path.insert(path.end(), tour.begin(), tour.end());
  path.push_back(crew.end());
  shift.km = service::add_kilometres(problem.base, path, shift.visits);
  return shift;
}

/// Sums the kilometres of one crew's shifts, or of all.
std::optional<double> kilometres_of(const RotaProblem& problem, const ShiftPlan& plan,
                                    std::optional<int> crew = {}) {
  if (!problem.base.roads) return std::nullopt;
  double km = 0;
  for (const PlannedShift& shift : plan.shifts)
    km += shift.crew == crew.value_or(shift.crew) ? shift.km.value_or(0) : 0;
  return to_the_metre(km);
}

/// Each visit of the cycle counts once, even if it is late both after the start and in every cycle.
std::int64_t late_visits(const RotaProblem& problem, const Rota& rota) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  std::int64_t late = 0;
  for (int site = 0; site < problem.size(); ++site) {
    Days days = days_of(problem, slots[site]);
    if (days.empty()) continue;
    for (int& day : days) day = problem.days_until(day);
    std::ranges::sort(days);
    const std::optional<Time> asked = problem.base.sites[site].payoff.latest;
    const auto too_long = [&](int gap) { return asked && gap * problem.day_length > *asked; };
    const std::vector<int> gaps = gaps_between(days, problem.days);
    const bool overdue = days.front() > problem.rules[site].due_in.value_or(days.front());
    late += std::ranges::count_if(gaps, too_long) + (overdue && !too_long(gaps.back()) ? 1 : 0);
  }
  return late;
}

Totals totals_report(const RotaProblem& problem, const Rota& rota, const RotaResult& result) {
  Totals totals{.km = kilometres_of(problem, result.schedule),
                .late_visits = late_visits(problem, rota)};
  for (int slot = 0; slot < problem.slots(); ++slot) {
    totals.cost += tour_sums(problem, slot, rota[slot]).cost;
    for (const int site : rota[slot])
      totals.cost += problem.rules[site].is_depot ? 0 : problem.base.sites[site].visit_cost;
  }
  for (const CrewSummary& crew : result.crews) totals.visits += crew.visits;
  for (const service::SiteSummary& site : result.summary.sites)
    totals.late_sites += site.late_by > 0 ? 1 : 0;
  Time on_duty = 0;
  for (const PlannedShift& shift : result.schedule.shifts) {
    on_duty += shift.returns - shift.leaves;
    totals.cost += problem.wages(problem.crews[shift.crew], shift.returns - shift.leaves);
  }
  totals.hours = problem.in_hours(on_duty);
  return totals;
}

CrewSummary crew_report(const RotaProblem& problem, const ShiftPlan& plan, int number) {
  const Crew& crew = problem.crews[number];
  CrewSummary summary{.name = crew.id,
                      .depot = problem.base.sites[crew.depot].id,
                      .km = kilometres_of(problem, plan, number),
                      .skills = crew.skills};
  Time overtime = 0;
  for (const PlannedShift& shift : plan.shifts) {
    if (shift.crew != number) continue;
    ++summary.shifts;
    summary.visits += std::ranges::count(shift.visits, false, &service::Visit::reload);
    summary.work += shift.work;
    if (crew.overtime)
      overtime += std::max<Time>(0, shift.returns - shift.leaves - crew.overtime->after);
  }
  if (crew.overtime) summary.overtime = overtime;
  if (crew.pause) summary.break_length = crew.pause->length;
  if (crew.end() != crew.depot) summary.ends = problem.base.sites[crew.end()].id;
  return summary;
}

/// Where no site has more than one daily window, the exports keep to their plain columns.
bool has_rules_to_show(const VisitRules& rules) {
  return rules.open.by_weekday() || rules.open.on(0).size() > 1 || !rules.needs.empty() ||
         !rules.crews.empty() || rules.times > 1;
}

Named<std::string> rules_in_words(const RotaProblem& problem, const VisitRules& rules) {
  const Clock& clock = problem.base.clock;
  Named<std::string> words;
  if (rules.open != problem.whole_day()) words.emplace_back("open", rules.open.text(clock));
  if (!rules.needs.empty())
    words.emplace_back("needs", fmt::to_string(fmt::join(rules.needs, ", ")));
  std::vector<std::string> crews(rules.crews.size());
  std::ranges::transform(rules.crews, crews.begin(),
                         [&](int crew) { return problem.crews[crew].id; });
  if (!crews.empty()) words.emplace_back("only_crew", fmt::to_string(fmt::join(crews, ", ")));
  if (rules.times > 1) words.emplace_back("times", std::to_string(rules.times));
  if (rules.times > 1 && rules.apart > 0) words.emplace_back("apart", clock.format(rules.apart));
  return words;
}

service::Summary summary_report(const RotaProblem& problem, const Rota& rota, const Tally& tally) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  std::vector<std::vector<Time>> gaps(problem.size());
  double serving = 0;
  for (int site = 0; site < problem.size(); ++site) {
    for (const int gap : gaps_between(days_of(problem, slots[site]), problem.days))
      gaps[site].push_back(gap * problem.day_length);
    serving += static_cast<double>(std::ssize(slots[site]) * problem.base.sites[site].service);
  }
  double available = 0;
  for (int slot = 0; slot < problem.slots(); ++slot)
    available +=
        problem.is_workday(slot) ? static_cast<double>(problem.crew_of(slot).working_time()) : 0;
  const auto busy = static_cast<double>(tally.busy);
  service::Summary summary = service::sites_summary(problem.base, gaps);
  summary.time_shares = {.travelling = (busy - serving) / available,
                         .serving = serving / available,
                         .waiting = 1 - busy / available};
  // A depot is never visited, but it is not left out either.
  summary.left_out.clear();
  const bool shows_rules = std::ranges::any_of(problem.rules, has_rules_to_show);
  for (int site = 0, listed = 0; site < problem.size(); ++site) {
    const VisitRules& rules = problem.rules[site];
    if (gaps[site].empty()) {
      if (!rules.is_depot) summary.left_out.push_back(problem.base.sites[site].id);
      continue;
    }
    service::SiteSummary& entry = summary.sites[listed++];
    entry.visits = std::ssize(slots[site]);
    if (shows_rules) entry.rules = rules_in_words(problem, rules);
    entry.days = days_of(problem, slots[site]);
    if (const Time overdue = site_tally(problem, site, slots[site]).overdue_days; overdue > 0)
      entry.late_by = std::max(entry.late_by.value_or(0), overdue * problem.day_length);
    add_gap_limits(problem, site, entry);
  }
  return summary;
}

std::vector<OverdueSite> overdue_report(const RotaProblem& problem, const Rota& rota) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  std::vector<OverdueSite> overdue;
  for (int site = 0; site < problem.size(); ++site) {
    const std::optional<int> due_in = problem.rules[site].due_in;
    const std::int64_t days = site_tally(problem, site, slots[site]).overdue_days;
    if (!due_in || days == 0 || slots[site].empty()) continue;
    overdue.push_back(
        {problem.base.sites[site].id, date_of(problem, *due_in), date_of(problem, *due_in + days)});
  }
  return overdue;
}

}  // namespace

void add_gap_limits(const RotaProblem& problem, int site, service::SiteSummary& summary) {
  const VisitRules& rules = problem.rules[site];
  if (rules.min_gap > 1) summary.min_gap = rules.min_gap * problem.day_length;
  if (rules.max_gap) summary.max_gap = *rules.max_gap * problem.day_length;
}

RotaResult rota_report(const RotaProblem& problem, const WrittenRota& written) {
  const RotaScore total = score(problem, written.rota, {}, written.times);
  const Tally& tally = total.tally;
  RotaResult result;
  result.value = total.value;
  result.work = static_cast<double>(tally.busy) / static_cast<double>(problem.period());
  result.unit = problem.base.clock.unit;
  result.schedule = {problem.period(), problem.start, problem.start_day};
  const std::vector<Timetable> tables = timetables(problem, written.rota, written.times);
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (!written.rota[slot].empty())
      result.schedule.shifts.push_back(
          shift_report(problem, slot, written.rota[slot], tables[slot]));
  }
  result.summary = summary_report(problem, written.rota, tally);
  for (int crew = 0; crew < problem.crew_count(); ++crew)
    result.crews.push_back(crew_report(problem, result.schedule, crew));
  result.totals = totals_report(problem, written.rota, result);
  result.preferences = {
      .visits_off_weekday = tally.off_weekday,
      .visits_by_other_crew = tally.off_crew,
      .workload_spread_hours =
          std::sqrt(tally.unevenness(mean_shift_hours(problem)) / std::max(1, tally.shifts)),
      .penalty = total.penalty};
  if (problem.start) result.overdue = overdue_report(problem, written.rota);
  return result;
}

Changes changes_report(const RotaProblem& problem, const Rota& rota, const EarlierRota& earlier) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  Changes changes{.changed_days = score(problem, rota).tally.changed_days,
                  .dropped = earlier.dropped};
  for (int site = 0; site < problem.size(); ++site) {
    const std::string& id = problem.base.sites[site].id;
    const std::optional<Days>& before = problem.rules[site].earlier_days;
    const Days days = days_of(problem, slots[site]);
    if (!before && !days.empty()) changes.added.push_back(id);
    if (before && days != *before) changes.moved.push_back({id, *before, days});
  }
  return changes;
}

int best_start_day(const RotaProblem& problem, const Rota& rota) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  std::pair best(std::numeric_limits<std::int64_t>::max(), 0);
  for (int shift = 0; shift < problem.days;
       shift += is_whole_weeks(problem.days) ? kDaysInWeek : 1) {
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
