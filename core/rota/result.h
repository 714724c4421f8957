#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/time/dates.h"
#include "core/rota/model/weekdays.h"
#include "core/service/result.h"

namespace rondo::rota {

struct PlannedBreak {
  Time starts = 0;
  Time length = 0;
};

/// What one crew does on one day of the cycle. Its times count from that day's midnight.
struct PlannedShift {
  int day = 0;
  int crew = 0;
  std::string crew_name;
  std::optional<Date> date;
  int weekday = 0;  ///< From 0 for Monday.
  Time leaves = 0;
  Time returns = 0;
  Time work = 0;
  double load = 0;
  std::optional<Time> break_starts;
  std::vector<service::Visit> visits;
  std::optional<double> km;  ///< From the depot and back, where distances are known.
  /// Only a crew with several breaks has these. `break_starts` is then of the first.
  std::vector<PlannedBreak> breaks;

  /// The week of the cycle, from 1.
  [[nodiscard]] int week() const { return day / kDaysInWeek + 1; }
};

struct ShiftPlan {
  Time period = 0;
  std::optional<Date> start;
  int start_day = 0;  ///< The day of the cycle on which `start` falls.
  std::vector<PlannedShift> shifts;
};

struct CrewSummary {
  std::string name;
  std::string depot;
  int shifts = 0;
  std::int64_t visits = 0;
  Time work = 0;
  std::optional<Time> break_length;
  std::optional<double> km;
  std::optional<std::string> ends;  ///< Its shifts end at this site, and not at the depot.
  std::vector<std::string> skills;
  std::optional<Time> overtime;  ///< Only a crew that may be paid for overtime has this.
};

/// The sums over one cycle, or over the dates of a plan.
struct Totals {
  std::int64_t visits = 0;
  /// So many of the sites that are visited wait longer than they ask for, if only for the first
  /// visit.
  int late_sites = 0;
  double hours = 0;  ///< From leaving to returning, with waits and breaks.
  double cost = 0;   ///< That of the visits, the shifts, the travel and the wages.
  std::optional<double> km;
  /// So many visits end such a wait. The result in an older run folder may lack this.
  std::optional<std::int64_t> late_visits;
};

/// How far the rota is from the planner's soft preferences.
struct PreferenceSummary {
  std::int64_t visits_off_weekday = 0;
  std::int64_t visits_by_other_crew = 0;
  double workload_spread_hours = 0;
  double penalty = 0;
};

/// A site whose first visit comes after it is due.
struct OverdueSite {
  std::string site;
  Date due;
  Date first_visit;

  [[nodiscard]] std::int64_t days() const { return (first_visit - due).count(); }
};

/// A site that the rota leaves out or makes late, and the rule that stands in its way.
struct UnmetSite {
  std::string site;
  std::string rule;
  std::string message;
};

/// What moved, came and went since an earlier rota.
struct Changes {
  struct Move {
    std::string site;
    std::vector<int> from, to;  ///< Days of the cycle.
  };

  std::int64_t changed_days = 0;
  std::vector<Move> moved;
  std::vector<std::string> added, dropped;
};

/// When a visit is made, and by whom. Its time counts from that date's midnight.
struct Appointment {
  Date date;
  std::optional<Time> time;  ///< The record of a past visit may lack the time and the crew.
  std::optional<std::string> crew;

  bool operator==(const Appointment&) const = default;
};

/// A visit that was moved, added or cancelled, so that its customer should be told.
struct VisitChange {
  std::string site;
  std::optional<Appointment> from, to;
  std::string reason;        ///< It is a few words, such as "holiday" or "missed".
  Named<std::string> notes;  ///< These are the site's own columns, such as a phone number.
};

/// Names one of a site's visit days, wherever it moves to.
struct VisitId {
  std::string site;
  Date due;            ///< The cycle has it on this date.
  bool extra = false;  ///< The cycle does not have it, and `due` is the date that it first had.

  auto operator<=>(const VisitId&) const = default;
};

/// A visit day that is not as the cycle has it.
struct Deviation {
  VisitId id;
  std::vector<Appointment> visits;  ///< There are none if it is cancelled.
  bool made = false;                ///< Whether it was made ahead of its date.
};

/// An appointment that was cancelled or went to another crew, and so must leave a calendar.
struct Withdrawal {
  VisitId id;
  int number = 0;  ///< It counts the site's visits on that day, from 0.
  Appointment was;
  service::Position position;  ///< The site may be gone from the config.
  bool cancelled = false;      ///< Whether no other crew has it.
};

/// What a rota that is laid on real dates has besides its shifts. Its last three fields are what
/// the next plan and a calendar need to go on from it.
struct PlanDetails {
  static constexpr int kFormat = 1;

  ShiftPlan cycle;  ///< This is the rota that the plan follows.
  std::vector<VisitChange> changes;
  std::vector<VisitChange> retimed;  ///< These keep their date and crew, but not their time.
  std::vector<Deviation> deviations;
  std::vector<Withdrawal> withdrawals;
  Named<Date> last_visits;  ///< These are from before the plan's first date.
};

struct RotaResult : service::ScheduleResult {
  ShiftPlan schedule;
  std::vector<CrewSummary> crews;
  PreferenceSummary preferences;
  std::optional<std::vector<OverdueSite>> overdue;  ///< Only a rota with a start date has these.
  std::vector<UnmetSite> unmet;
  std::optional<Changes> changes;
  std::vector<UnmetSite>
      reasons;  ///< These are for the late sites, and for the optional ones that are left out.
  std::optional<Totals> totals;  ///< Only the result in a run folder of format 1 may lack these.
  /// Only a plan on real dates has this. Nothing repeats then: `schedule.period` is the plan's
  /// length, a shift's `day` counts from `schedule.start`, and all sums are over those dates.
  std::optional<PlanDetails> plan;

  [[nodiscard]] bool partial() const { return !unmet.empty(); }
  [[nodiscard]] int cycle_days() const;
  /// Gives the rota that repeats, which for a plan is the one that it follows.
  [[nodiscard]] const ShiftPlan& cycle() const { return plan ? plan->cycle : schedule; }
};

/// Gives the shifts their dates from `start` on, and puts them in that order. A rota that has dates
/// already carries its cycle on, and another starts in its first week.
RotaResult dated(RotaResult result, std::optional<Date> start = {});

void map_json(JsonMap json, PlannedShift& shift);
void map_json(JsonMap json, RotaResult& result);

}  // namespace rondo::rota
