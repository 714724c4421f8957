#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/io/time/dates.h"
#include "core/rota/model/crew.h"
#include "core/rota/model/days_off.h"
#include "core/rota/model/eligibility.h"
#include "core/service/model/problem.h"

namespace rondo::rota {

class Rule;
class TourRule;

constexpr int kMostShifts = 50'000;

/// Longer gaps between visits are cut to this, which no cycle can tell from for ever.
constexpr int kLongestGapInDays = 1'000'000;
constexpr int kMostTimes = 48;

/// What a site's `every` asks for. `prepared` makes its payoff from this where it has to.
struct Terms {
  double interval = 0;  ///< It counts days.
  /// Whether it stands for a number of visits, as "twice a week" does. The site gets no more.
  bool counted = false;
  double pays = 1;
  double late = 0;  ///< This is for each unit of time.

  bool operator==(const Terms&) const = default;
};

/// What becomes of the sites' `Terms` where they cannot all be kept, or cost more than they pay.
enum class Contracts : std::uint8_t {
  kPriced,   ///< The payoffs decide.
  kHard,     ///< Every site is on time.
  kStretch,  ///< Lateness costs ever more, so that all gaps stretch by about the same share.
  kDrop,     ///< A site is on time, or else left out.
};

/// The hard limits that follow from a site's `Terms` in the problem's cycle.
struct Limits {
  int shortest_gap = 1;
  int longest_gap = kLongestGapInDays;
  std::optional<int> quota;  ///< It has at most so many visit days in a cycle.
  bool whole_quota = false;  ///< Whether it has all of those, if it has any.

  bool operator==(const Limits&) const = default;
};

/// What a contract says about one site. Gaps are in days.
struct VisitRules {
  int min_gap = 1;
  std::optional<int> max_gap;
  Weekdays weekdays = kEveryDay;
  TimeWindows open;
  std::vector<Days> patterns;
  double load = 0;
  bool is_depot = false;  ///< Whether crews start, end or reload here. It is then no customer.
  std::optional<Date> last_visit;
  /// A first visit is due this many days after the start date. It is below 0 if that is past.
  std::optional<int> due_in;
  /// The site's days in the rota that this one follows on from, if that rota visited it.
  std::optional<Days> earlier_days;
  std::vector<std::string> needs;  ///< A crew must have all of these skills.
  std::vector<int> crews;          ///< If there are any, only these may serve it.
  int times = 1;                   ///< It has so many visits on each of its visit days.
  Time apart = 0;                  ///< Their starts are at least so far apart.
  std::optional<Terms> terms;
  Limits limits;  ///< These are worked out from `terms`.

  [[nodiscard]] int shortest_gap() const { return std::max(min_gap, limits.shortest_gap); }
  [[nodiscard]] int longest_gap() const { return max_gap.value_or(limits.longest_gap); }
  [[nodiscard]] bool allows_gap(int days) const {
    return days >= shortest_gap() && days <= longest_gap();
  }
  [[nodiscard]] bool allows_count(int days) const {
    return !limits.quota || days == *limits.quota || (days < *limits.quota && !limits.whole_quota);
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
  Contracts contracts = Contracts::kPriced;
  bool finish_by_closing = false;  ///< Whether a service must also end while its site is open.
  double cost_per_km = 0;          ///< It needs `base.roads`.

  // The other fields are worked out from those above.
  Time day_length = 0;
  bool chose_cycle = false;      ///< Whether `days` was left to `choose_cycle`.
  std::optional<Anchor> anchor;  ///< It comes from the dates of a rota that was read.
  int start_day = 0;             ///< This is the day of the cycle on which `start` falls.
  Eligibility eligibility;
  std::vector<const TourRule*> tour_rules;  ///< These point into `added_rules`.
  /// Each site has a list for each of `timed_days`. Those are the weekdays, unless the days of a
  /// plan on real dates have hours of their own.
  std::vector<std::vector<Hours>> start_times;
  bool has_repeats = false;  ///< Whether some site has several visits on a day.
  int timed_days = kDaysInWeek;

  DaysOff days_off;  ///< The cycle takes no notice of these. A plan on real dates keeps them.

  [[nodiscard]] int size() const { return base.size(); }
  [[nodiscard]] Time period() const { return days * day_length; }
  [[nodiscard]] TimeWindows whole_day() const { return Hours{0, day_length}; }
  /// From the start of the first shift to the end of the last.
  [[nodiscard]] Hours working_hours() const;
  /// When a service at this site may start in a shift of this day.
  [[nodiscard]] std::span<const Hours> starts(int site, int day) const {
    return start_times[site * timed_days + (day < timed_days ? day : weekday_of_day(day))];
  }
  [[nodiscard]] double in_hours(Time time) const {
    constexpr double kSecondsInHour = 3600;
    return static_cast<double>(time) * base.clock.unit_seconds / kSecondsInHour;
  }
  /// What a crew is paid for being out so long.
  [[nodiscard]] double wages(const Crew& crew, Time duration) const {
    const Time over = crew.overtime ? std::max<Time>(0, duration - crew.overtime->after) : 0;
    return crew.cost_per_hour * in_hours(duration - over) +
           (crew.overtime ? crew.overtime->cost_per_hour * in_hours(over) : 0);
  }
  /// No crew is paid less than this for a unit of time.
  [[nodiscard]] double least_wage() const {
    return std::ranges::min(crews, {}, &Crew::cost_per_hour).cost_per_hour * in_hours(1);
  }
  /// What the time and the distance of a move cost, without wages.
  [[nodiscard]] double travel_cost(int from, int to) const;
  /// What the visits of one visit day cost.
  [[nodiscard]] double day_cost(int site) const {
    return base.sites[site].visit_cost * rules[site].times;
  }

  /// Whether some crew or site tells weekdays apart, so that the cycle must be whole weeks.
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
  /// Works out `eligibility` and the fields after it, and each site's `limits`.
  void apply_rules();

  [[nodiscard]] RotaProblem starting_on(int day) const {
    RotaProblem turned = *this;
    turned.start_day = day;
    return turned;
  }

  [[nodiscard]] std::string clock_text(Time time) const { return base.clock.time_in_shift(time); }
  [[nodiscard]] std::string quoted_id(int site) const { return '"' + base.sites[site].id + '"'; }
};

}  // namespace rondo::rota
