#include "core/rota/dates/outcomes.h"

#include <map>

#include "core/io/config/names.h"

namespace rondo::rota {
namespace {

std::vector<Outcome> site_outcomes(const PlanContext& plan, int site,
                                   std::map<int, Appointments> by_day) {
  std::vector<Outcome> outcomes;
  for (const DueVisit& visit : plan.ledger.sites[site].open) {
    const bool is_beyond = plan.horizon.day_of(visit.aim()) >= plan.horizon.days;
    outcomes.push_back(
        {visit, is_beyond ? visit.booked : Appointments(), visit.aim() < plan.end()});
  }
  Days days;
  for (const auto& entry : by_day) days.push_back(entry.first);
  const Agenda::Match match = plan.agenda.match(site, days);
  for (size_t at = 0; at < days.size(); ++at) {
    const Date date = plan.horizon.date_of(days[at]);
    if (match.visits[at] == Agenda::kExtra)
      outcomes.push_back({{.id = {plan.problem.base.sites[site].id, date, true}}});
    Outcome& outcome =
        match.visits[at] == Agenda::kExtra ? outcomes.back() : outcomes[match.visits[at]];
    outcome.found = std::move(by_day[days[at]]);
    std::ranges::stable_sort(outcome.found, {}, &Appointment::time);
    outcome.is_final = outcome.is_final || date < plan.end();
  }
  std::ranges::stable_sort(outcomes, {}, [](const Outcome& outcome) {
    return outcome.found.empty() ? outcome.visit.aim() : outcome.found.front().date;
  });
  return outcomes;
}

}  // namespace

std::vector<std::vector<Outcome>> outcomes_of(const PlanContext& plan,
                                              const std::vector<PlannedShift>& shifts) {
  const Names sites(plan.problem.base.sites, "site");
  std::vector<std::map<int, Appointments>> by_site(plan.problem.size());
  for (const PlannedShift& shift : shifts) {
    for (const service::Visit& visit : shift.visits) {
      if (visit.reload) continue;
      by_site[sites.find(visit.site)][shift.day].push_back(
          {plan.horizon.date_of(shift.day), visit.time, shift.crew_name});
    }
  }
  std::vector<std::vector<Outcome>> outcomes;
  outcomes.reserve(by_site.size());
  for (int site = 0; site < plan.problem.size(); ++site)
    outcomes.push_back(site_outcomes(plan, site, std::move(by_site[site])));
  return outcomes;
}

Days visit_days(const PlanContext& plan, int site, const std::vector<Outcome>& outcomes) {
  Days days;
  if (const std::optional<Date> last = plan.ledger.sites[site].last_visit)
    days.push_back(plan.horizon.day_of(*last));
  for (const Outcome& outcome : outcomes) {
    if (!outcome.found.empty()) days.push_back(plan.horizon.day_of(outcome.found.front().date));
  }
  return days;
}

}  // namespace rondo::rota
