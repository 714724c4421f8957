#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// The sites of one shift, in order and without the depot.
using Tour = std::vector<int>;

/// When the crew can be at a stop, with its break still ahead and with it behind.
struct Arrival {
  Time before_break = kAfterAllHours;
  Time after_break = kAfterAllHours;

  static Arrival leaving(const Crew& crew) {
    if (!crew.pause) return {kAfterAllHours, crew.shift.from};
    return {crew.shift.from, std::max(crew.shift.from, crew.pause->earliest_end())};
  }
  /// Gives the latest times at which the crew may be back.
  static Arrival returning(const Crew& crew) {
    return {crew.pause ? std::min(crew.shift.to, crew.pause->starts.to) : kBeforeAllHours,
            crew.shift.to};
  }

  /// Gives the earliest times at the next stop, if these are the earliest here. `move` includes
  /// `service`.
  [[nodiscard]] Arrival then(Time service, Time move, const TimeWindows& open,
                             const std::optional<Break>& pause) const {
    Arrival next{before_break + move, after_break + move};
    if (pause && before_break + service <= pause->starts.to)
      next.after_break = std::min(next.after_break,
                                  std::max(next.before_break, pause->starts.from) + pause->length);
    return {open.earliest_start(next.before_break), open.earliest_start(next.after_break)};
  }

  /// Gives the latest times here, if these are the latest at the next stop.
  [[nodiscard]] Arrival after(Time service, Time move, const TimeWindows& open,
                              const std::optional<Break>& pause) const {
    Arrival here{before_break - move, after_break - move};
    if (pause && pause->earliest_end() <= after_break)
      here.before_break = std::max(here.before_break, std::min(here.after_break - pause->length,
                                                               pause->starts.to - service));
    return {open.latest_start(here.before_break), open.latest_start(here.after_break)};
  }

  [[nodiscard]] bool in_time_for(const Arrival& latest) const {
    return before_break <= latest.before_break || after_break <= latest.after_break;
  }
};

struct Timetable {
  std::vector<Time> earliest;  ///< Each visit could start then, given those before it.
  std::vector<Time> times;     ///< Each visit does start then.
  Time leaves = 0;
  Time returns = 0;
  std::optional<Time> break_starts;

  [[nodiscard]] bool lacks_break(const Crew& crew) const {
    return crew.pause && crew.pause->is_due(leaves, returns) && !break_starts;
  }
};

/// Whether no visit is too soon or after closing, and the crew is back in time.
bool keeps_hours(const Timetable& table, const RotaProblem& problem, const Crew& crew,
                 const Tour& tour);

/// Times a tour, even if it breaks rules. A visit starts as early as it can, unless it has a
/// `stated` time. A break that is due goes where all hours are kept and the crew is back soonest.
Timetable timetable(const RotaProblem& problem, const Crew& crew, const Tour& tour,
                    std::span<const std::optional<Time>> stated = {});

}  // namespace rondo::rota
