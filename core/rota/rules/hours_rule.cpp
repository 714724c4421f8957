#include "core/rota/rules/hours_rule.h"

#include <fmt/ranges.h>

namespace rondo::rota {
namespace {

/// Gives text such as "is open 09:00-12:00".
std::string open_text(const RotaProblem& problem, int site) {
  const bool by_closing = problem.finish_by_closing && !problem.rules[site].is_depot;
  const Clock& clock = problem.base.clock;
  return fmt::format("is open {}{}", problem.rules[site].open.text(clock),
                     by_closing ? fmt::format(", and its service of {} must end by closing",
                                              clock.format(problem.base.sites[site].service))
                                : "");
}

std::string breaks_text(const Shift& shift) {
  const RotaProblem& problem = shift.problem;
  std::vector<std::string> due;
  for (int index = 0; index < shift.crew().break_count(); ++index) {
    const Break& pause = shift.crew().break_at(index);
    if (!pause.is_due(shift.table.leaves, shift.table.returns) && shift.crew().break_count() > 1)
      continue;
    due.push_back(fmt::format(
        "its break of {}, starting from {} to {}", problem.base.clock.format(pause.length),
        problem.clock_text(pause.starts.from), problem.clock_text(pause.starts.to)));
  }
  return fmt::to_string(fmt::join(due, ", and "));
}

void check_visits(const Shift& shift, std::vector<ShiftBreach>& breaches) {
  const RotaProblem& problem = shift.problem;
  const Timetable& table = shift.table;
  for (int position = 0; position < shift.size(); ++position) {
    const int site = shift.tour[position];
    const Time time = table.times[position];
    if (time < table.earliest[position]) {
      breaches.push_back(
          {ShiftBreach::Moment::kVisit, position,
           fmt::format("{} is at {}, too soon: the crew cannot be there before {}; leave the time "
                       "out to have it worked out",
                       shift.visit_text(position), problem.clock_text(time),
                       problem.clock_text(table.earliest[position]))});
    }
    // A time outside every shift may still be one at which the site is open.
    const Time stay = problem.finish_by_closing && !problem.rules[site].is_depot
                          ? problem.base.sites[site].service
                          : 0;
    const Hours two_days{0, 2 * problem.day_length};
    if (two_days.contains(time) &&
        earliest_start(problem.rules[site].open.starts(weekday_of_day(shift.day()),
                                                       problem.day_length, two_days, stay),
                       time) != time) {
      breaches.push_back({ShiftBreach::Moment::kVisit, position,
                          fmt::format("{} is at {}, but it {}", shift.visit_text(position),
                                      problem.clock_text(time), open_text(problem, site))});
    }
  }
}

}  // namespace

void HoursRule::limit_shifts(const RotaProblem& problem, Eligibility& table) const {
  for (int site = 0; site < problem.size(); ++site) {
    if (!problem.rules[site].open.by_weekday()) continue;
    Weekdays closed;
    for (int weekday = 0; weekday < kDaysInWeek; ++weekday)
      closed[weekday] = problem.starts(site, weekday).empty();
    table.close_site(site, days_on(closed),
                     fmt::format("is on a day when no shift meets its hours ({})",
                                 problem.rules[site].open.text(problem.base.clock)));
  }
}

std::string HoursRule::obstacle(const Trip& trip) const {
  if (!trip.out || !trip.back) return {};
  const RotaProblem& problem = trip.problem;
  const Clock& clock = problem.base.clock;
  const Time whole_trip = *trip.out + *trip.back;
  if (whole_trip > trip.crew.working_time()) {
    return fmt::format(
        "it is out of reach within one shift: the trip and the service take {}, and a shift has "
        "{}; lengthen {}, or check where it is",
        clock.format(whole_trip), clock.format(trip.crew.working_time()),
        trip.crew.longest_shift ? "shift and longest_shift" : "shift");
  }
  const Hours possible{trip.crew.shift.from + *trip.out, trip.crew.shift.to - *trip.back};
  if (earliest_start(problem.starts(trip.site, trip.weekday), possible.from) <= possible.to)
    return {};
  return fmt::format(
      "it {}, but within a shift its service can start only from {} to {}; widen open or shift",
      open_text(problem, trip.site), problem.clock_text(possible.from),
      problem.clock_text(possible.to));
}

std::vector<ShiftBreach> HoursRule::check_shift(const Shift& shift) const {
  const RotaProblem& problem = shift.problem;
  const Timetable& table = shift.table;
  const Crew& crew = shift.crew();
  const Clock& clock = problem.base.clock;
  std::vector<ShiftBreach> breaches;
  const auto at_end = [&](int position, const std::string& how) {
    breaches.push_back({ShiftBreach::Moment::kEnd, position, shift.text() + ' ' + how});
  };
  if (!table.keeps_hours) check_visits(shift, breaches);
  if (table.returns > crew.shift.to) {
    const bool by_depot = crew.shift.to == problem.rules[crew.end()].open.span().to;
    at_end(
        shift.size() - 1,
        fmt::format("is back at {}, after its {} at {}", problem.clock_text(table.returns),
                    by_depot ? "depot closes" : "shift ends", problem.clock_text(crew.shift.to)));
  }
  if (!table.keeps_hours && breaches.empty()) {
    const bool depot_is_open =
        earliest_start(problem.starts(crew.end(), shift.day()), table.returns) == table.returns;
    at_end(0, crew.pause && depot_is_open ? "has no room for " + breaks_text(shift)
                                          : "cannot leave and be back while its depot is open");
  }
  if (crew.longest_shift && table.duration() > *crew.longest_shift) {
    at_end(shift.size() - 1,
           fmt::format("is out for {}, over its longest_shift of {}",
                       clock.format(table.duration()), clock.format(*crew.longest_shift)));
  }
  return breaches;
}

Blame HoursRule::blame(const RotaProblem& problem, bool by_open) {
  if (by_open) {
    return {"open",
            "no shift has time for it while it is open; widen open or shift, or add a crew"};
  }
  if (std::ranges::all_of(problem.crews,
                          [](const Crew& crew) { return crew.longest_shift.has_value(); })) {
    return {"longest_shift",
            "no shift that could take it has the time; add a crew or a workday, or raise "
            "longest_shift"};
  }
  return {"shift",
          "no shift that could take it has the time; add a crew or a workday, or lengthen shift"};
}

}  // namespace rondo::rota
