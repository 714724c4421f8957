#include "core/rota/rules/days_rule.h"

#include <fmt/format.h>

namespace rondo::rota {

void DaysRule::limit_shifts(const RotaProblem& problem, Eligibility& table) const {
  for (int index = 0; index < problem.crew_count(); ++index) {
    const Crew& crew = problem.crews[index];
    const Weekdays depot_days = problem.rules[crew.depot].weekdays;
    if (!depot_days.all()) {
      table.close_crew(index, days_on(~depot_days),
                       fmt::format("is outside the days of its depot {} ({})",
                                   problem.quoted_id(crew.depot), weekdays_text(depot_days)));
    }
    if (const Weekdays off = depot_days & ~crew.workdays; off.any()) {
      table.close_crew(index, days_on(off),
                       fmt::format("is outside its workdays ({})", weekdays_text(crew.workdays)));
    }
  }
  for (int site = 0; site < problem.size(); ++site) {
    const VisitRules& rules = problem.rules[site];
    if (rules.is_depot)
      table.close_site(site, ~DaySet(), "is a depot; shifts start and end there unlisted");
    if (!rules.weekdays.all()) {
      table.close_site(site, days_on(~rules.weekdays),
                       fmt::format("is outside its days ({})", weekdays_text(rules.weekdays)));
    }
  }
}

std::vector<ShiftBreach> DaysRule::check_shift(const Shift& shift) const {
  std::vector<ShiftBreach> breaches;
  for (int position = 0; position < shift.size(); ++position) {
    const int site = shift.tour[position];
    const Weekdays weekdays = shift.problem.rules[site].weekdays;
    if (!shift.crew().reloads_at(site) || falls_on(weekdays, shift.day())) continue;
    breaches.push_back({ShiftBreach::Moment::kVisit, position,
                        fmt::format("the reload at {} is outside its days ({})",
                                    shift.visit_text(position), weekdays_text(weekdays))});
  }
  return breaches;
}

std::string DaysRule::obstacle_for(const RotaProblem& problem, int site) {
  const Weekdays weekdays = problem.rules[site].weekdays;
  const auto meets = [&](const Crew& crew) { return (crew.workdays & weekdays).any(); };
  if (std::ranges::any_of(problem.crews, meets)) return {};
  return fmt::format("no crew works on its days ({}); add to days or workdays",
                     weekdays_text(weekdays));
}

}  // namespace rondo::rota
