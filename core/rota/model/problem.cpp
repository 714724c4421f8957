#include "core/rota/model/problem.h"

#include "core/rota/rules/built_in.h"

namespace rondo::rota {

bool RotaProblem::bound_to_weekdays() const {
  for (int crew = 0; crew < crew_count(); ++crew) {
    if (!weekdays_among(eligibility.workdays(crew)).all()) return true;
  }
  for (int site = 0; site < size(); ++site) {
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
  Eligibility table(size(), crew_count());
  tour_rules.clear();
  for (const Rule* rule : rules_of(*this)) {
    rule->limit_shifts(*this, table);
    if (const auto* on_tours = dynamic_cast<const TourRule*>(rule)) tour_rules.push_back(on_tours);
  }
  eligibility = std::move(table);
}

}  // namespace rondo::rota
