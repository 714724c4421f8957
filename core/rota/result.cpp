#include "core/rota/result.h"

#include <algorithm>
#include <cmath>

namespace rondo::rota {
namespace {

double days_in_period(const RotaResult& result) {
  const std::chrono::duration<double> period(static_cast<double>(result.schedule.period) *
                                             result.clock().unit_seconds);
  return period / std::chrono::days(1);
}

void map_weekday(JsonMap json, int& weekday) {
  std::string name(weekday_name(weekday));
  json.scalar(name);
  if (!json.is_reading()) return;
  const std::optional<int> read = parse_weekday(name);
  if (!read) throw JsonMismatch("expected a weekday");
  weekday = *read;
}

}  // namespace

int RotaResult::cycle_days() const { return static_cast<int>(days_in_period(*this)); }

RotaResult dated(RotaResult result, std::optional<Date> start) {
  ShiftPlan& plan = result.schedule;
  if (!start) start = plan.start;
  if (!start || result.plan) return result;
  const int cycle = result.cycle_days();
  const std::int64_t first =
      plan.start ? plan.start_day + (*start - *plan.start).count() : weekday_of(*start);
  plan.start = start;
  plan.start_day = day_in_cycle(first, cycle);
  for (PlannedShift& shift : plan.shifts) {
    const Date date = *start + std::chrono::days(day_in_cycle(shift.day - first, cycle));
    shift.date = date;
    shift.weekday = weekday_of(date);
  }
  std::ranges::stable_sort(plan.shifts, {}, &PlannedShift::date);
  return result;
}

static void map_json(JsonMap json, PlannedBreak& pause) {
  json.field("starts", pause.starts);
  json.field("length", pause.length);
}

void map_json(JsonMap json, PlannedShift& shift) {
  json.field("day", shift.day);
  json.field("crew", shift.crew);
  json.field("crew_name", shift.crew_name);
  json.field("date", shift.date);
  map_weekday(json.at("weekday"), shift.weekday);
  json.field("leaves", shift.leaves);
  json.field("returns", shift.returns);
  json.field("work", shift.work);
  json.field("load", shift.load);
  json.field("break", shift.break_starts);
  json.field_unless_blank("breaks", shift.breaks);
  json.field("km", shift.km);
  json.field("visits", shift.visits);
}

static void map_json(JsonMap json, ShiftPlan& plan) {
  json.field("period", plan.period);
  json.field("start", plan.start);
  if (plan.start) json.field("start_day", plan.start_day);
  json.field("shifts", plan.shifts);
}

static void map_json(JsonMap json, CrewSummary& crew) {
  json.field("name", crew.name);
  json.field("depot", crew.depot);
  json.field("shifts", crew.shifts);
  json.field("visits", crew.visits);
  json.field("work", crew.work);
  json.field("break_length", crew.break_length);
  json.field("km", crew.km);
  json.field("ends", crew.ends);
  json.field_unless_blank("skills", crew.skills);
  json.field("overtime", crew.overtime);
}

static void map_json(JsonMap json, Totals& totals) {
  json.field("visits", totals.visits);
  json.field("late_sites", totals.late_sites);
  json.field("late_visits", totals.late_visits);
  json.field("hours", totals.hours);
  json.field("cost", totals.cost);
  json.field("km", totals.km);
}

static void map_json(JsonMap json, PreferenceSummary& preferences) {
  json.field("visits_off_weekday", preferences.visits_off_weekday);
  json.field("visits_by_other_crew", preferences.visits_by_other_crew);
  json.field("workload_spread_hours", preferences.workload_spread_hours);
  json.field("penalty", preferences.penalty);
}

static void map_json(JsonMap json, OverdueSite& site) {
  json.field("site", site.site);
  json.field("due", site.due);
  json.field("first_visit", site.first_visit);
  json.derived("days", site.days());
}

static void map_json(JsonMap json, UnmetSite& site) {
  json.field("site", site.site);
  json.field("rule", site.rule);
  json.field("message", site.message);
}

static void map_json(JsonMap json, Changes::Move& move) {
  json.field("site", move.site);
  json.field("from", move.from);
  json.field("to", move.to);
}

static void map_json(JsonMap json, Changes& changes) {
  json.field("changed_days", changes.changed_days);
  json.field("moved", changes.moved);
  json.field("added", changes.added);
  json.field("dropped", changes.dropped);
}

static void map_json(JsonMap json, Appointment& appointment) {
  json.field("date", appointment.date);
  json.field("time", appointment.time);
  json.field("crew", appointment.crew);
}

/// The date is under the name of the side, and is null for a visit that is added or cancelled.
static void map_side(JsonMap json, const std::string& side, std::optional<Appointment>& visit) {
  std::optional<Date> date = visit ? std::optional(visit->date) : std::nullopt;
  json.field_or_null(side, date);
  if (date && !visit) visit = {*date};
  if (!visit) return;
  json.field(side + "_time", visit->time);
  json.field(side + "_crew", visit->crew);
}

static void map_json(JsonMap json, VisitChange& change) {
  json.field("site", change.site);
  map_side(json, "from", change.from);
  map_side(json, "to", change.to);
  json.field("reason", change.reason);
  json.field_unless_blank("notes", change.notes);
}

static void map_json(JsonMap json, VisitId& id) {
  json.field("site", id.site);
  json.field("due", id.due);
  json.field_unless_blank("extra", id.extra);
}

static void map_json(JsonMap json, Deviation& deviation) {
  map_json(json, deviation.id);
  json.field("visits", deviation.visits);
  json.field_unless_blank("made", deviation.made);
}

static void map_json(JsonMap json, Withdrawal& withdrawal) {
  map_json(json, withdrawal.id);
  json.field_unless_blank("number", withdrawal.number);
  json.field("was", withdrawal.was);
  map_json(json, withdrawal.position);
  json.field("cancelled", withdrawal.cancelled);
}

/// In JSON, `schedule` is always a rota that repeats, so `evaluate` and `train` can read a plan's.
static void map_plan(JsonMap json, ShiftPlan& dated, PlanDetails& plan) {
  const JsonMap own = json.at("plan");
  int format = PlanDetails::kFormat;
  own.field("format", format);
  if (format != PlanDetails::kFormat) throw JsonMismatch("a plan of an unknown format");
  map_json(own, dated);
  own.field("retimed", plan.retimed);
  own.field("deviations", plan.deviations);
  own.field("withdrawals", plan.withdrawals);
  own.field("last_visits", plan.last_visits);
  json.field("changes", plan.changes);
  json.field("schedule", plan.cycle);
  if (!dated.start || !plan.cycle.start) throw JsonMismatch("a plan without a start");
}

void map_json(JsonMap json, RotaResult& result) {
  json.derived<std::string>("problem", "service");
  json.field("value", result.value);
  map_work(json, result);
  if (json.is_reading() && json.has("plan")) result.plan.emplace();
  if (result.plan) {
    map_plan(json, result.schedule, *result.plan);
  } else {
    json.field("schedule", result.schedule);
  }
  if (const double days = days_in_period(result); days < 1 || days != std::floor(days))
    throw JsonMismatch("a period that is not whole days");
  json.field("totals", result.totals);
  json.field("summary", result.summary);
  json.at("summary").field("crews", result.crews);
  json.field("preferences", result.preferences);
  json.field("overdue", result.overdue);
  if (result.partial()) json.derived("partial", true);
  json.field_unless_blank("unmet", result.unmet);
  json.field_unless_blank("reasons", result.reasons);
  map_bound(json, result);
  if (!result.plan) json.field("changes", result.changes);
  json.field("stopped", result.stopped);
}

}  // namespace rondo::rota
