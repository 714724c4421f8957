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
  double load = 0;
  for (const int site : shift.tour) load += shift.problem.rules[site].load;
  if (shift.crew().overload(load) == 0) return {};
  return {{ShiftBreach::Moment::kEnd, shift.size() - 1,
           fmt::format("{} has a load of {:g}, over its capacity of {:g}", shift.text(), load,
                       shift.crew().capacity)}};
}

Blame CapacityRule::blame() {
  return {"capacity",
          "no shift that could take it has the capacity; add a crew or a workday, or raise "
          "capacity"};
}

}  // namespace rondo::rota
