#include "core/rota/rules/hours_rule.h"

#include <fmt/format.h>

namespace rondo::rota {

std::string HoursRule::obstacle(const Trip& trip) const {
  if (!trip.out || !trip.back) return {};
  const RotaProblem& problem = trip.problem;
  const Clock& clock = problem.base.clock;
  const Time whole_trip = *trip.out + *trip.back;
  if (whole_trip > trip.crew.working_time()) {
    return fmt::format(
        "it is out of reach within one shift: the trip and the service take {}, and a shift has "
        "{}; lengthen shift, or check where it is",
        clock.format(whole_trip), clock.format(trip.crew.working_time()));
  }
  const TimeWindows& open = problem.rules[trip.site].open;
  const Hours possible{trip.crew.shift.from + *trip.out, trip.crew.shift.to - *trip.back};
  if (open.earliest_start(possible.from) <= possible.to) return {};
  return fmt::format(
      "it is open {}, but within a shift its service can start only from {} to {}; widen open or "
      "shift",
      open.text(clock), problem.clock_text(possible.from), problem.clock_text(possible.to));
}

std::vector<ShiftBreach> HoursRule::check_shift(const Shift& shift) const {
  using enum ShiftBreach::Moment;
  const RotaProblem& problem = shift.problem;
  const Timetable& table = shift.table;
  const Crew& crew = shift.crew();
  std::vector<ShiftBreach> breaches;
  for (int position = 0; position < shift.size(); ++position) {
    const Time time = table.times[position];
    if (time < table.earliest[position]) {
      breaches.push_back(
          {kVisit, position,
           fmt::format("{} is at {}, too soon: the crew cannot be there before {}; leave the time "
                       "out to have it worked out",
                       shift.visit_text(position), problem.clock_text(time),
                       problem.clock_text(table.earliest[position]))});
    }
    if (const TimeWindows& open = problem.rules[shift.tour[position]].open; !open.contains(time)) {
      breaches.push_back({kVisit, position,
                          fmt::format("{} is at {}, but it is open {}", shift.visit_text(position),
                                      problem.clock_text(time), open.text(problem.base.clock))});
    }
  }
  if (table.returns > crew.shift.to) {
    const bool by_depot = crew.shift.to == problem.rules[crew.depot].open.span().to;
    breaches.push_back(
        {kEnd, shift.size() - 1,
         fmt::format("{} is back at {}, after its {} at {}", shift.text(),
                     problem.clock_text(table.returns), by_depot ? "depot closes" : "shift ends",
                     problem.clock_text(crew.shift.to))});
  }
  if (crew.pause && table.lacks_break(crew) && keeps_hours(table, problem, crew, shift.tour)) {
    breaches.push_back({kEnd, 0,
                        fmt::format("{} has no room for its break of {}, starting from {} to {}",
                                    shift.text(), problem.base.clock.format(crew.pause->length),
                                    problem.clock_text(crew.pause->starts.from),
                                    problem.clock_text(crew.pause->starts.to))});
  }
  return breaches;
}

Blame HoursRule::blame(const RotaProblem& problem, int site) {
  if (problem.rules[site].open != problem.whole_day()) {
    return {"open",
            "no shift has time for it while it is open; widen open or shift, or add a crew"};
  }
  return {"shift",
          "no shift that could take it has the time; add a crew or a workday, or lengthen shift"};
}

}  // namespace rondo::rota
