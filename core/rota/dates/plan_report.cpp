#include "core/rota/dates/plan_report.h"

#include <map>

#include "core/rota/dates/plan_breaches.h"
#include "core/rota/dates/plan_changes.h"
#include "core/rota/model/prepare.h"
#include "core/rota/report.h"
#include "core/service/report.h"

namespace rondo::rota {
namespace {

/// Reports the shifts up to the plan's end, and counts their days from its start.
RotaResult shifts_within(const Horizon& horizon, RotaProblem& dated, WrittenRota& written) {
  dated.days = horizon.end;
  written.rota.resize(dated.slots());
  written.times.resize(dated.slots());
  RotaResult result = rota_report(dated, written);
  const int days = horizon.end - horizon.first;
  result.work *= 1.0 * horizon.end / days;
  result.schedule.period = days * dated.day_length;
  result.schedule.start_day = 0;
  for (PlannedShift& shift : result.schedule.shifts) shift.day -= horizon.first;
  return result;
}

/// Works out what depends on the sites' gaps, which here are no cycle but count from the last
/// visits.
class GapReporter {
 public:
  GapReporter(const PlanContext& plan, RotaResult& result)
      : plan_(plan),
        problem_(plan.problem),
        result_(result),
        totals_(result.totals.value_or(Totals())) {
    for (service::SiteSummary& site : std::exchange(result.summary.sites, {}))
      visited_[site.site] = std::move(site);
    result.summary.left_out = plan.updated.left_out;
    totals_.late_sites = 0;
    totals_.late_visits = 0;
  }

  /// `days` are those of `visit_days`.
  void add(int site, const Days& days) {
    const service::Site& base_site = problem_.base.sites[site];
    const std::optional<int> on_time =
        due_gap(problem_.rules[site], base_site.payoff.latest, problem_.day_length);
    std::vector<Time> gaps;
    int late_by = 0;
    // A site is late too if it falls due within the plan, and its visit comes after the end.
    for (size_t at = 1; at < days.size() && days[at - 1] < plan_.horizon.end; ++at) {
      const int gap = days[at] - days[at - 1];
      const int due = days[at - 1] + on_time.value_or(gap);
      const int late = due < plan_.horizon.end ? std::max(0, days[at] - due) : 0;
      late_by = std::max(late_by, late);
      if (late > 0 && days[at - 1] < plan_.horizon.first)
        overdue_.push_back(
            {base_site.id, plan_.horizon.date_of(due), plan_.horizon.date_of(days[at])});
      if (days[at] >= plan_.horizon.end) break;
      gaps.push_back(gap * problem_.day_length);
      earned_ += base_site.payoff(gaps.back());
      totals_.late_visits = totals_.late_visits.value_or(0) + (late > 0 ? 1 : 0);
    }
    if (days.size() < 2)
      earned_ += base_site.payoff.final_slope() * static_cast<double>(result_.schedule.period);
    totals_.late_sites += late_by > 0 ? 1 : 0;
    if (visited_.contains(base_site.id) || late_by > 0) summarise(site, gaps, late_by);
  }

  void finish() && {
    result_.value = (earned_ - totals_.cost) / static_cast<double>(result_.schedule.period);
    result_.totals = totals_;
    result_.overdue = std::move(overdue_);
  }

 private:
  void summarise(int site, const std::vector<Time>& gaps, int late_by) {
    const service::Site& base_site = problem_.base.sites[site];
    const service::SiteSummary& of_shifts = visited_[base_site.id];
    service::SiteSummary summary =
        service::site_summary(base_site, gaps.empty() ? std::vector<Time>{0} : gaps);
    if (gaps.empty()) summary.early_by.reset();
    if (summary.late_by || late_by > 0) summary.late_by = late_by * problem_.day_length;
    summary.visits = of_shifts.visits;
    summary.rules = of_shifts.rules;
    for (const int day : of_shifts.days) summary.days.push_back(day - plan_.horizon.first);
    add_gap_limits(problem_, site, summary);
    result_.summary.sites.push_back(std::move(summary));
  }

  const PlanContext& plan_;
  const RotaProblem& problem_;
  RotaResult& result_;
  Totals totals_;
  std::map<std::string, service::SiteSummary> visited_;
  std::vector<OverdueSite> overdue_;
  double earned_ = 0;
};

/// A plan is too short to show habits, so its visits are held against the cycle's.
void count_broken_habits(const std::vector<Outcome>& outcomes, PreferenceSummary& preferences) {
  for (const Outcome& outcome : outcomes) {
    const DueVisit& visit = outcome.visit;
    if (!outcome.is_final || outcome.found.empty() || visit.id.extra) continue;
    if (weekday_of(outcome.found.front().date) != weekday_of(visit.id.due))
      ++preferences.visits_off_weekday;
    if (!visit.usual.empty() && outcome.found.front().crew != visit.usual.front().crew)
      ++preferences.visits_by_other_crew;
  }
}

}  // namespace

RotaResult plan_report(const PlanContext& plan, RotaProblem dated, WrittenRota written) {
  const std::vector<std::vector<Outcome>> outcomes =
      outcomes_of(plan, rota_report(dated, written).schedule.shifts);
  RotaResult result = shifts_within(plan.horizon, dated, written);
  result.plan = plan_details(plan, outcomes);
  result.unmet = plan.updated.unmet;
  result.preferences = {.workload_spread_hours = result.preferences.workload_spread_hours};
  GapReporter gaps(plan, result);
  for (int site = 0; site < plan.problem.size(); ++site) {
    gaps.add(site, visit_days(plan, site, outcomes[site]));
    report_breaches(plan, site, outcomes[site], result);
    count_broken_habits(outcomes[site], result.preferences);
  }
  std::move(gaps).finish();
  return result;
}

}  // namespace rondo::rota
