#include "core/rota/model/problem.h"

#include "core/rota/model/terms.h"
#include "core/rota/rules/built_in.h"
#include "core/travel/roads.h"

namespace rondo::rota {

Hours RotaProblem::working_hours() const {
  Hours hours{kAfterAllHours, kBeforeAllHours};
  for (const Crew& crew : crews)
    hours = {std::min(hours.from, crew.shift.from), std::max(hours.to, crew.shift.to)};
  return hours;
}

double RotaProblem::travel_cost(int from, int to) const {
  if (!base.has_move(from, to)) return 0;
  return base.cost_per_time * static_cast<double>(base.travel(from, to)) +
         (cost_per_km > 0 ? cost_per_km * base.roads->km(from, to) : 0);
}

bool RotaProblem::bound_to_weekdays() const {
  for (int crew = 0; crew < crew_count(); ++crew) {
    if (!weekdays_among(eligibility.workdays(crew)).all()) return true;
  }
  for (int site = 0; site < size(); ++site) {
    if (rules[site].open.by_weekday()) return true;
    const DaySet& open = eligibility.open_days(site);
    if (!open.all() && open.any() && !weekdays_among(open).all()) return true;
  }
  return false;
}

void RotaProblem::set_cycle(int cycle_days, std::optional<Anchor> new_anchor) {
  days = cycle_days;
  anchor = new_anchor;
  start_day = start ? weekday_of(*start) % days : 0;
  if (start && anchor)
    start_day = day_in_cycle(anchor->day + (*start - anchor->date).count(), days);
  apply_rules();
}

void RotaProblem::apply_rules() {
  const Hours hours = working_hours();
  start_times.clear();
  timed_days = kDaysInWeek;
  for (int site = 0; site < size(); ++site) {
    const TimeWindows& open = rules[site].open;
    const Time stay = finish_by_closing && !rules[site].is_depot ? base.sites[site].service : 0;
    for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
      start_times.push_back(weekday == 0 || open.by_weekday()
                                ? open.starts(weekday, day_length, hours, stay)
                                : start_times.back());
    }
  }
  has_repeats = std::ranges::any_of(rules, [](const VisitRules& site) { return site.times > 1; });

  Eligibility table(size(), crew_count());
  tour_rules.clear();
  for (const Rule* rule : rules_of(*this)) {
    rule->limit_shifts(*this, table);
    if (const auto* on_tours = dynamic_cast<const TourRule*>(rule)) tour_rules.push_back(on_tours);
  }
  eligibility = std::move(table);
  apply_terms(*this);
}

}  // namespace rondo::rota
