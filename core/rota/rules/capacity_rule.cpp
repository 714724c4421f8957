#include "core/rota/rules/capacity_rule.h"

#include <fmt/format.h>

namespace rondo::rota {

std::string CapacityRule::obstacle(const Trip& trip) const {
  const double load = trip.problem.rules[trip.site].load;
  if (trip.crew.overload(load) == 0) return {};
  return fmt::format("its load of {} is over the capacity of {}; split it, or raise capacity", load,
                     trip.crew.capacity);
}

std::vector<ShiftBreach> CapacityRule::check_shift(const Shift& shift) const {
  const Crew& crew = shift.crew();
  std::vector<ShiftBreach> breaches;
  double load = 0;
  for (int position = 0; position <= shift.size(); ++position) {
    const bool ends = position == shift.size();
    if (!ends && !crew.reloads_at(shift.tour[position])) {
      load += shift.problem.rules[shift.tour[position]].load;
      continue;
    }
    if (crew.overload(load) > 0) {
      breaches.push_back(
          {ends ? ShiftBreach::Moment::kEnd : ShiftBreach::Moment::kVisit,
           ends ? position - 1 : position,
           fmt::format("{} has a load of {:g}{}, over its capacity of {:g}", shift.text(), load,
                       ends ? "" : " before it reloads", crew.capacity)});
    }
    load = 0;
  }
  if (crew.must_end_empty() && !crew.reloads_at(shift.tour.back())) {
    breaches.push_back(
        {ShiftBreach::Moment::kEnd, shift.size() - 1,
         fmt::format("{} must reload before it ends; add a last stop at {}", shift.text(),
                     shift.problem.quoted_id(crew.reload.at.front()))});
  }
  return breaches;
}

Blame CapacityRule::blame() {
  return {"capacity",
          "no shift that could take it has the capacity; add a crew or a workday, or raise "
          "capacity"};
}

}  // namespace rondo::rota
