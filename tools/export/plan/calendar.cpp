#include "tools/export/plan/calendar.h"

#include <algorithm>

#include "tools/export/schedule/calendar_terms.h"

namespace rondo::rota {
namespace {

/// A visit that has moved past the plan's last date needs its event there, or the old one would
/// stay.
RotaResult with_later_visits(RotaResult result, const PlanDetails& plan) {
  const Date end = result.schedule.start.value_or(Date()) + std::chrono::days(result.cycle_days());
  for (const Deviation& deviation : plan.deviations) {
    for (const auto& [date, time, name] : deviation.visits) {
      const auto crew = std::ranges::find(result.crews, name, &CrewSummary::name);
      if (date < end || crew == result.crews.end()) continue;
      result.schedule.shifts.push_back({.crew = static_cast<int>(crew - result.crews.begin()),
                                        .crew_name = crew->name,
                                        .date = date,
                                        .visits = {{deviation.id.site, time.value_or(0)}}});
    }
  }
  return result;
}

}  // namespace

std::string plan_calendar(const RotaResult& plan, const ExportRequest& request) {
  const api::RunDescription about = request.describe();
  const PlanDetails details = plan.plan.value_or(PlanDetails());
  CalendarTerms terms = calendar_terms(request, about, plan.schedule.start, plan.crews);
  terms.repeats = false;
  terms.plan = &details;
  return ics_text(Itinerary(with_later_visits(plan, details), about), terms, request.progress);
}

}  // namespace rondo::rota
