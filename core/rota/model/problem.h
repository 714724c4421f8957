#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "core/io/time/dates.h"
#include "core/rota/model/time_windows.h"
#include "core/rota/model/weekdays.h"
#include "core/service/model/problem.h"

namespace rondo::rota {

constexpr int kMostCrews = 500;
constexpr int kMostShifts = 50'000;

/// One pause in a shift. It may be taken anywhere but in the middle of a visit.
struct Break {
  Time length = 0;
  Hours starts;

  [[nodiscard]] Time earliest_end() const { return starts.from + length; }
  /// A crew that could rest before it leaves, or after it is back, needs no break on its shift.
  [[nodiscard]] bool is_due(Time leaves, Time returns) const {
    return leaves < earliest_end() && returns > starts.to;
  }
  bool operator==(const Break&) const = default;
};

struct Crew {
  std::string id;
  int depot = 0;
  /// These two are cut to the days and the hours on which its depot is open.
  Weekdays workdays = kEveryDay;
  Hours shift;
  std::optional<Break> pause;
  double capacity = std::numeric_limits<double>::infinity();
  double shift_cost = 0;

  [[nodiscard]] Time working_time() const {
    if (!pause) return shift.to - shift.from;
    return std::max({shift.to - shift.from - pause->length,
                     std::min(shift.to, pause->starts.to) - shift.from,
                     shift.to - std::max(shift.from, pause->earliest_end())});
  }
  [[nodiscard]] bool works_like(const Crew& other) const {
    return depot == other.depot && shift == other.shift && pause == other.pause &&
           capacity == other.capacity && shift_cost == other.shift_cost;
  }
  /// Decimal loads may sum to a hair more than they should.
  [[nodiscard]] double overload(double load) const {
    return load > capacity * (1 + 1e-12) ? load - capacity : 0;
  }
};

/// What a contract says about one site. Gaps are in days.
struct VisitRules {
  int min_gap = 1;
  std::optional<int> max_gap;
  Weekdays weekdays = kEveryDay;
  TimeWindows open;
  std::vector<Days> patterns;
  double load = 0;
  bool is_depot = false;
  std::optional<Date> last_visit;
  /// The days from the start date by which a first visit is due; below 0 if it is overdue already.
  std::optional<int> due_in;
  /// Its days in the rota that this one follows on from, if it was there.
  std::optional<Days> earlier_days;

  [[nodiscard]] bool allows_gap(int days) const {
    return days >= min_gap && days <= max_gap.value_or(days);
  }
};

/// What a planner would give, in payoff for each cycle, to avoid one of each.
struct Preferences {
  double same_weekday = 0;   ///< A visit off its site's usual weekdays.
  double same_crew = 0;      ///< A visit by another than its site's usual crew.
  double even_workload = 0;  ///< A squared hour between a shift's work and its fair share.
  double same_days = 0;      ///< A visit day that differs from the earlier rota's.
  double prompt_start = 0;   ///< A day by which a first visit is overdue.
};

/// Crews revisit sites in shifts, on a cycle of whole days whose day 0 is a Monday.
struct RotaProblem {
  service::ServiceProblem base;
  std::vector<VisitRules> rules;  ///< For each site.
  std::vector<Crew> crews;
  Preferences prefer;
  Time day_length = 0;
  int days = 0;
  bool chose_cycle = false;  ///< `cycle: auto`.
  std::optional<Date> start;
  int start_day = 0;  ///< The day of the cycle on which `start` falls.

  [[nodiscard]] int size() const { return base.size(); }
  [[nodiscard]] Time period() const { return days * day_length; }
  [[nodiscard]] TimeWindows whole_day() const { return Hours{0, day_length}; }
  [[nodiscard]] bool bound_to_weekdays() const;
  /// In a cycle that is not whole weeks, every visit wanders through the week, whatever its day.
  [[nodiscard]] double weekday_price() const { return days % 7 == 0 ? prefer.same_weekday : 0; }
  /// How many usual weekdays a site has: its visits in a week, rounded up.
  [[nodiscard]] int habit_size(size_t visits) const {
    return std::min(7, (7 * static_cast<int>(visits) + days - 1) / days);
  }

  /// Each crew has a slot on each day, worked or not. They are numbered day by day.
  [[nodiscard]] int crew_count() const { return static_cast<int>(crews.size()); }
  [[nodiscard]] int slots() const { return days * crew_count(); }
  [[nodiscard]] int slot(int day, int crew) const { return day * crew_count() + crew; }
  [[nodiscard]] int day_of(int slot) const { return slot / crew_count(); }
  [[nodiscard]] const Crew& crew_of(int slot) const { return crews[slot % crew_count()]; }
  [[nodiscard]] bool is_workday(int slot) const { return crew_of(slot).workdays[day_of(slot) % 7]; }

  /// How long after the start date this day of the cycle first comes.
  [[nodiscard]] int days_until(int day) const {
    return day - start_day + (day < start_day ? days : 0);
  }
  /// Puts the start date on the first day of the cycle that has its weekday.
  void set_cycle(int cycle_days) {
    days = cycle_days;
    start_day = start ? weekday_of(*start) % days : 0;
  }

  [[nodiscard]] RotaProblem starting_on(int day) const {
    RotaProblem turned = *this;
    turned.start_day = day;
    return turned;
  }

  [[nodiscard]] std::string clock_text(Time time) const { return base.clock.time_of_day(time); }
};

inline bool RotaProblem::bound_to_weekdays() const {
  return std::ranges::any_of(crews, [](const Crew& crew) { return !crew.workdays.all(); }) ||
         std::ranges::any_of(rules, [](const VisitRules& site) { return !site.weekdays.all(); });
}

}  // namespace rondo::rota
