#include "core/rota/model/rota.h"

#include <array>
#include <cmath>
#include <numeric>

#include "core/rota/model/day_timing.h"
#include "core/rota/rules/rule.h"

namespace rondo::rota {
namespace {

int visits_by_other_crew(const RotaProblem& problem, std::span<const int> slots) {
  const int crews = problem.crew_count();
  int most = 0;
  for (size_t at = 0; at + most < slots.size(); ++at) {
    const auto alike = [&](int slot) { return slot % crews == slots[at] % crews; };
    most = std::max(most, static_cast<int>(std::ranges::count_if(slots.subspan(at), alike)));
  }
  return static_cast<int>(slots.size()) - most;
}

/// A site's several visits on one day count as one.
int visits_off_weekday(const RotaProblem& problem, std::array<int, kDaysInWeek> by_weekday,
                       int visits) {
  const int habit = problem.habit_size(visits);
  // Over seven such cycles, each visit falls once on every weekday.
  if (!is_whole_weeks(problem.days))
    return (visits * (kDaysInWeek - habit) + kDaysInWeek / 2) / kDaysInWeek;
  if (visits < 2) return 0;
  for (int usual = 0; usual < habit; ++usual) *std::ranges::max_element(by_weekday) = 0;
  return std::accumulate(by_weekday.begin(), by_weekday.end(), 0);
}

}  // namespace

std::vector<Timetable> timetables(const RotaProblem& problem, const Rota& rota,
                                  const StatedTimes& stated) {
  std::vector<Timetable> tables(rota.size());
  std::vector<std::vector<TimedTour>> spaced(problem.has_repeats ? problem.days : 0);
  for (int slot = 0; slot < std::ssize(rota); ++slot) {
    if (rota[slot].empty()) continue;
    std::vector<Hours> limits;
    for (size_t at = 0; !stated.empty() && at < stated[slot].size(); ++at) {
      const std::optional<Time> time = stated[slot][at];
      limits.push_back(time ? Hours{*time, *time} : kAnyTime);
    }
    tables[slot] = timetable(problem, slot, rota[slot], limits);
    if (needs_spacing(problem, rota[slot]))
      spaced[problem.day_of(slot)].push_back({slot, &rota[slot], std::move(limits)});
  }
  // Where the visits cannot be spaced, each shift keeps its own times, and those show the breach.
  for (std::vector<TimedTour>& day : spaced) {
    if (!space_visits(problem, day, Aim::kShortest)) continue;
    for (TimedTour& shift : day) tables[shift.slot] = std::move(shift.table);
  }
  return tables;
}

std::vector<std::vector<int>> slots_by_site(const RotaProblem& problem, const Rota& rota) {
  std::vector<std::vector<int>> slots(problem.size());
  for (int slot = 0; slot < std::ssize(rota); ++slot) {
    for (const int site : rota[slot]) {
      if (!problem.rules[site].is_depot) slots[site].push_back(slot);
    }
  }
  return slots;
}

std::vector<int> gaps_between(const Days& days, int cycle) {
  std::vector<int> gaps;
  gaps.reserve(days.size());
  for (size_t at = 0; at < days.size(); ++at)
    gaps.push_back((at + 1 < days.size() ? days[at + 1] : days.front() + cycle) - days[at]);
  return gaps;
}

Days days_of(const RotaProblem& problem, std::span<const int> slots) {
  Days days;
  for (const int slot : slots) {
    if (days.empty() || days.back() != problem.day_of(slot)) days.push_back(problem.day_of(slot));
  }
  return days;
}

void Tally::add(const Tally& other, int sign) {
  earned += sign * other.earned;
  busy += sign * other.busy;
  unmet += sign * other.unmet;
  off_weekday += sign * other.off_weekday;
  off_crew += sign * other.off_crew;
  changed_days += sign * other.changed_days;
  new_days += sign * other.new_days;
  overdue_days += sign * other.overdue_days;
  shifts += sign * other.shifts;
  fill += sign * other.fill;
  squared_fill += sign * other.squared_fill;
  squared_excess += sign * other.squared_excess;
}

Tally site_tally(const RotaProblem& problem, int site, std::span<const int> slots) {
  const service::Site& base_site = problem.base.sites[site];
  const VisitRules& rules = problem.rules[site];
  Tally tally;
  int first_in = problem.days;
  int kept_days = 0;
  int visit_days = 0;
  std::array<int, kDaysInWeek> by_weekday{};
  if (slots.empty()) {
    tally.earned = base_site.payoff.final_slope() * static_cast<double>(problem.period());
    tally.unmet = base_site.required ? 1 : 0;
  }
  int before = slots.empty() ? 0 : problem.day_of(slots.back()) - problem.days;
  for (const int slot : slots) {
    const int day = problem.day_of(slot);
    tally.earned += (day == before ? 0 : base_site.payoff((day - before) * problem.day_length)) -
                    base_site.visit_cost;
    if (day == before) continue;
    before = day;
    ++visit_days;
    ++by_weekday[weekday_of_day(day)];
    first_in = std::min(first_in, problem.days_until(day));
    if (rules.earlier_days && std::ranges::binary_search(*rules.earlier_days, day)) ++kept_days;
  }
  tally.off_weekday = visits_off_weekday(problem, by_weekday, visit_days);
  tally.off_crew = visits_by_other_crew(problem, slots);
  if (rules.earlier_days) {
    tally.new_days = visit_days - kept_days;
    tally.changed_days =
        std::max(tally.new_days, static_cast<int>(rules.earlier_days->size()) - kept_days);
  }
  if (rules.due_in) tally.overdue_days = std::max(0, first_in - *rules.due_in);
  return tally;
}

Tally days_tally(const RotaProblem& problem, int site, const Days& days) {
  std::vector<int> slots;
  for (const int day : days)
    slots.insert(slots.end(), problem.rules[site].times, problem.slot(day, 0));
  return site_tally(problem, site, slots);
}

TourSums tour_sums(const RotaProblem& problem, int slot, const Tour& tour) {
  if (tour.empty()) return {};
  const Crew& crew = problem.crew_of(slot);
  TourSums sums{.cost = crew.shift_cost + judge_tour(problem, slot, tour).cost};
  for (int at = 0; at <= std::ssize(tour); ++at) {
    const int from = site_at(crew, tour, at - 1);
    const int to = site_at(crew, tour, at);
    sums.busy += problem.base.move_time(from, to) + (at > 0 ? reload_time(problem, crew, from) : 0);
    sums.cost += problem.travel_cost(from, to) +
                 (problem.rules[to].is_depot ? problem.base.sites[to].visit_cost : 0);
  }
  return sums;
}

Tally shift_tally(const RotaProblem& problem, int slot, TourSums sums, double fair_fill) {
  const Crew& crew = problem.crew_of(slot);
  Tally tally{.earned = -sums.cost, .busy = sums.busy, .shifts = problem.is_workday(slot) ? 1 : 0};
  if (sums.busy == 0) return tally;
  tally.fill = static_cast<double>(tally.busy) / static_cast<double>(crew.working_time());
  tally.squared_fill = tally.fill * tally.fill;
  const double excess = std::max(0.0, tally.fill - fair_fill);
  tally.squared_excess = excess * excess;
  return tally;
}

double mean_shift_hours(const RotaProblem& problem) {
  double time = 0;
  double shifts = 0;
  for (const Crew& crew : problem.crews) {
    time += static_cast<double>(crew.workdays.count() * crew.working_time());
    shifts += static_cast<double>(crew.workdays.count());
  }
  constexpr double kSecondsInHour = 3600;
  return time / shifts * problem.base.clock.unit_seconds / kSecondsInHour;
}

RotaScore::RotaScore(const RotaProblem& problem, const Tally& sums, double mean_hours)
    : tally(sums) {
  const Preferences& prefer = problem.prefer;
  const auto period = static_cast<double>(problem.period());
  value = sums.earned / period;
  const double common = problem.weekday_price() * sums.off_weekday +
                        prefer.same_crew * sums.off_crew +
                        prefer.prompt_start * static_cast<double>(sums.overdue_days);
  penalty = (common + prefer.even_workload * sums.unevenness(mean_hours) +
             prefer.same_days * sums.changed_days) /
            period;
  ranking_penalty = (common + prefer.even_workload * sums.squared_excess * mean_hours * mean_hours +
                     prefer.same_days * sums.new_days) /
                    period;
}

bool RotaScore::beats(const RotaScore& other) const {
  if (std::isinf(value) || std::isinf(other.value)) return value > other.value;
  if (tally.unmet != other.tally.unmet) return tally.unmet < other.tally.unmet;
  // The search's running sums drift, so a lead this small may be rounding error.
  constexpr double kRelativeDrift = 1e-11;
  constexpr double kAbsoluteDrift = 1e-18;
  const double lead = (value - ranking_penalty) - (other.value - other.ranking_penalty);
  if (std::abs(lead) > kRelativeDrift * (std::abs(value) + ranking_penalty) + kAbsoluteDrift)
    return lead > 0;
  return std::pair(tally.overdue_days, tally.busy) <
         std::pair(other.tally.overdue_days, other.tally.busy);
}

RotaScore score(const RotaProblem& problem, const Rota& rota, std::optional<double> fair_fill,
                const StatedTimes& stated) {
  const auto all_shifts = [&](double fair) {
    Tally shifts;
    for (int slot = 0; slot < problem.slots(); ++slot)
      shifts.add(shift_tally(problem, slot, tour_sums(problem, slot, rota[slot]), fair));
    return shifts;
  };
  Tally total = all_shifts(fair_fill.value_or(0));
  if (!fair_fill && problem.prefer.even_workload > 0) total = all_shifts(total.mean_fill());
  if (std::ranges::any_of(problem.crews, &Crew::is_paid)) {
    const std::vector<Timetable> tables = timetables(problem, rota, stated);
    for (int slot = 0; slot < problem.slots(); ++slot)
      total.earned -= problem.wages(problem.crew_of(slot), tables[slot].duration());
  }
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  for (int site = 0; site < problem.size(); ++site)
    total.add(site_tally(problem, site, slots[site]));
  return {problem, total, mean_shift_hours(problem)};
}

}  // namespace rondo::rota
