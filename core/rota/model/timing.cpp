#include "core/rota/model/timing.h"

namespace rondo::rota {
namespace {

/// These stand in for a visit's position.
constexpr int kBreakBeforeLeaving = -1;
constexpr int kNoBreak = -2;

/// Times the tour with its break on the move to this visit. Past the last visit, that is the move
/// back to the depot.
Timetable with_break_before(int visit, const RotaProblem& problem, const Crew& crew,
                            const Tour& tour, std::span<const std::optional<Time>> stated) {
  const service::ServiceProblem& base = problem.base;
  Timetable table{.leaves = crew.shift.from};
  int here = crew.depot;
  Time now = visit == kBreakBeforeLeaving ? Arrival::leaving(crew).after_break : crew.shift.from;
  for (int at = 0; at <= std::ssize(tour); ++at) {
    const int next = at < std::ssize(tour) ? tour[at] : crew.depot;
    const Time free = now + base.sites[here].service;
    const Time move = base.move_time(here, next);
    now += move;
    if (at == visit && crew.pause) {
      const auto [from, to] = crew.pause->starts;
      if (free <= to) table.break_starts = free >= from ? free : std::clamp(now, from, to);
      now = std::max(now, from) + crew.pause->length;
    }
    if (at == std::ssize(tour)) break;
    table.earliest.push_back(now);
    now = problem.rules[next].open.after_waiting(now);
    if (!stated.empty()) now = stated[at].value_or(now);
    table.times.push_back(now);
    if (at == 0) table.leaves = now - move;
    if (at == 0 && table.break_starts && crew.pause) {
      table.break_starts = std::min(now - crew.pause->length, crew.pause->starts.to);
      table.leaves = std::min(table.leaves - crew.pause->length, *table.break_starts);
    }
    here = next;
  }
  table.returns = now;
  return table;
}

}  // namespace

bool keeps_hours(const Timetable& table, const RotaProblem& problem, const Crew& crew,
                 const Tour& tour) {
  for (size_t at = 0; at < tour.size(); ++at) {
    if (table.times[at] < table.earliest[at] ||
        problem.rules[tour[at]].open.has_closed_by(table.times[at]))
      return false;
  }
  return table.returns <= crew.shift.to;
}

Timetable timetable(const RotaProblem& problem, const Crew& crew, const Tour& tour,
                    std::span<const std::optional<Time>> stated) {
  Timetable best = with_break_before(kNoBreak, problem, crew, tour, stated);
  if (!best.lacks_break(crew)) return best;
  for (int visit = kBreakBeforeLeaving; visit <= std::ssize(tour); ++visit) {
    Timetable table = with_break_before(visit, problem, crew, tour, stated);
    if (!table.lacks_break(crew) && keeps_hours(table, problem, crew, tour) &&
        (best.lacks_break(crew) || table.returns < best.returns))
      best = std::move(table);
  }
  return best;
}

}  // namespace rondo::rota
