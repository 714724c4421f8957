#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/time/dates.h"
#include "core/rota/model/eligibility.h"
#include "core/rota/model/time_windows.h"
#include "core/rota/model/weekdays.h"
#include "core/service/model/problem.h"

namespace rondo::rota {

class Rule;
class TourRule;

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
  /// `prepared` cuts the workdays and the shift to those on which the depot is open.
  Weekdays workdays = kEveryDay;
  Hours shift;
  std::optional<Break> pause;
  double capacity = std::numeric_limits<double>::infinity();
  double shift_cost = 0;

  /// The most that the crew can travel and serve in one shift.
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
  /// A sum of decimal loads may exceed the capacity by rounding alone, which is no overload.
  [[nodiscard]] double overload(double load) const {
    constexpr double kRounding = 1 + 1e-12;
    return load > capacity * kRounding ? load - capacity : 0;
  }
  bool operator==(const Crew&) const = default;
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
  /// A first visit is due this many days after the start date. It is below 0 if that is past.
  std::optional<int> due_in;
  /// The site's days in the rota that this one follows on from, if that rota visited it.
  std::optional<Days> earlier_days;

  [[nodiscard]] bool allows_gap(int days) const {
    return days >= min_gap && days <= max_gap.value_or(days);
  }
  bool operator==(const VisitRules&) const = default;
};

/// The payoff that a planner would give up, in each cycle, to avoid one of each of these.
struct Preferences {
  double same_weekday = 0;   ///< A visit off its site's usual weekdays.
  double same_crew = 0;      ///< A visit by another than its site's usual crew.
  double even_workload = 0;  ///< A squared hour between a shift's work and its fair share.
  double same_days = 0;      ///< A visit day that differs from the earlier rota's.
  double prompt_start = 0;   ///< A day by which a first visit is overdue.

  bool operator==(const Preferences&) const = default;
};

/// Ties a cycle to the calendar: this date is this day of the cycle.
struct Anchor {
  Date date;
  int day = 0;
};

/// Crews revisit sites in shifts, on a cycle of whole days whose day 0 is a Monday. A program that
/// fills one in must pass it through `prepared`.
struct RotaProblem {
  service::ServiceProblem base;   ///< It holds the sites, their payoffs and the travel times.
  std::vector<VisitRules> rules;  ///< There is one for each site.
  std::vector<Crew> crews;
  Preferences prefer;
  /// These hold as well as the rules that the fields above describe. See rules/rule.h.
  std::vector<std::shared_ptr<const Rule>> added_rules;
  int days = 0;
  std::optional<Date> start;

  // The other fields are worked out from those above.
  Time day_length = 0;
  bool chose_cycle = false;      ///< Whether `days` was left to `choose_cycle`.
  std::optional<Anchor> anchor;  ///< It comes from the dates of a rota that was read.
  int start_day = 0;             ///< This is the day of the cycle on which `start` falls.
  Eligibility eligibility;
  std::vector<const TourRule*> tour_rules;  ///< These point into `added_rules`.

  [[nodiscard]] int size() const { return base.size(); }
  [[nodiscard]] Time period() const { return days * day_length; }
  [[nodiscard]] TimeWindows whole_day() const { return Hours{0, day_length}; }
  /// Whether some crew or site can never have some weekday, so that the cycle must be whole weeks.
  [[nodiscard]] bool bound_to_weekdays() const;
  /// In a cycle that is not whole weeks, every visit wanders through the week, whatever its day.
  [[nodiscard]] double weekday_price() const {
    return is_whole_weeks(days) ? prefer.same_weekday : 0;
  }
  /// A site has as many usual weekdays as it has visits in a week, rounded up.
  [[nodiscard]] int habit_size(size_t visits) const {
    return std::min(kDaysInWeek, (kDaysInWeek * static_cast<int>(visits) + days - 1) / days);
  }

  /// Each crew has a slot on each day, whether it works or not. Slots are numbered day by day.
  [[nodiscard]] int crew_count() const { return static_cast<int>(crews.size()); }
  [[nodiscard]] int slots() const { return days * crew_count(); }
  [[nodiscard]] int slot(int day, int crew) const { return day * crew_count() + crew; }
  [[nodiscard]] int day_of(int slot) const { return slot / crew_count(); }
  [[nodiscard]] int crew_index(int slot) const { return slot % crew_count(); }
  [[nodiscard]] const Crew& crew_of(int slot) const { return crews[crew_index(slot)]; }
  [[nodiscard]] bool is_workday(int slot) const {
    return eligibility.workdays(crew_index(slot))[day_of(slot)];
  }
  [[nodiscard]] bool may_serve(int site, int slot) const {
    return eligibility.may_serve(site, crew_index(slot), day_of(slot));
  }

  /// How long after the start date this day of the cycle first comes.
  [[nodiscard]] int days_until(int day) const {
    return day - start_day + (day < start_day ? days : 0);
  }
  /// Sets the cycle's length, and applies the rules to it. Without an anchor, the start date falls
  /// on the first day of the cycle that has its weekday.
  void set_cycle(int cycle_days, std::optional<Anchor> new_anchor = {});
  /// Works out `eligibility` and `tour_rules`.
  void apply_rules();

  [[nodiscard]] RotaProblem starting_on(int day) const {
    RotaProblem turned = *this;
    turned.start_day = day;
    return turned;
  }

  [[nodiscard]] std::string clock_text(Time time) const { return base.clock.time_of_day(time); }
  [[nodiscard]] std::string quoted_id(int site) const { return '"' + base.sites[site].id + '"'; }
};

}  // namespace rondo::rota
