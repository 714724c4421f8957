#include "core/rota/dates/plan_changes.h"

#include <map>

#include "core/rota/dates/dated_problem.h"
#include "core/service/report.h"

namespace rondo::rota {
namespace {

/// A withdrawal is repeated for so long after its date, for a calendar that skips some plans.
constexpr std::chrono::days kWithdrawalLasts{14};

bool same_date_and_crew(const Appointment& one, const Appointment& other) {
  return one.date == other.date && one.crew == other.crew;
}

class ChangeLister {
 public:
  explicit ChangeLister(const PlanContext& plan) : plan_(plan), details_{plan.updated.cycle} {
    for (const service::SiteSummary& site : plan.earlier.summary.sites)
      sites_[site.site] = {.site = site.site, .notes = site.notes, .position = site.position};
    for (service::SiteDescription& site : service::site_descriptions(plan.problem.base.sites))
      sites_[site.site] = site;
    if (!plan.earlier.plan) return;
    std::ranges::copy_if(
        plan.earlier.plan->withdrawals, std::back_inserter(details_.withdrawals),
        [&](const Withdrawal& old) { return old.was.date + kWithdrawalLasts >= plan.start(); });
  }

  void add_site(int site, const std::vector<Outcome>& outcomes) {
    if (const std::optional<Date> last = plan_.ledger.sites[site].last_visit)
      details_.last_visits.emplace_back(plan_.problem.base.sites[site].id, *last);
    const Days days = visit_days(plan_, site, outcomes);
    for (const Outcome& outcome : outcomes) {
      const DueVisit& visit = outcome.visit;
      const Appointments& now = outcome.appointments();
      // The next plan lists the cycle from this one's start, and so must be told of any visit
      // that is still owed from before.
      if (visit.id.extra
              ? !now.empty()
              : now != visit.usual || visit.usual.empty() || visit.id.due < plan_.start())
        details_.deviations.push_back({visit.id, now});
      if (!outcome.is_final || now == visit.told) continue;
      std::string reason = reason_for(site, outcome, days);
      if (now.empty() && !visit.id.extra) reason += "; no free day was found";
      add_changes(visit, now, reason);
    }
  }

  void add_closed(const DueVisit& visit) {
    if (visit.made_on && !visit.id.extra) details_.deviations.push_back({visit.id, {}, true});
    const bool is_past = visit.expected() < plan_.start();
    if (visit.made_on && is_past) return;
    if (visit.expected() >= plan_.end()) {
      // The earlier plan's calendar may reach further than this one.
      if (plan_.earlier.plan && is_within_earlier(visit.expected())) withdraw(visit, {});
    } else if (visit.made_on) {
      add_changes(visit, {}, "already made on " + iso_date(*visit.made_on));
    } else {
      add_changes(visit, {}, is_past ? "missed, as the next one was" : "no longer in the rota");
    }
  }

  PlanDetails details() && {
    const auto when = [](const VisitChange& change) {
      const Appointment first = change.from.value_or(change.to.value_or(Appointment()));
      return std::tuple(first.date, first.crew, first.time);
    };
    std::ranges::stable_sort(details_.changes, {}, when);
    std::ranges::stable_sort(details_.retimed, {}, when);
    return std::move(details_);
  }

 private:
  [[nodiscard]] bool is_within_earlier(Date date) const {
    return (date - plan_.earlier.schedule.start.value_or(date)).count() <
           plan_.earlier.cycle_days();
  }

  /// Whether a visit on this day would be too near to the site's others, or too far from them.
  [[nodiscard]] bool breaks_a_gap(int site, Days days, int instead_of, int day) const {
    std::erase(days, instead_of);
    const auto after = std::ranges::lower_bound(days, day);
    const auto breaks = [&](int from, int to) {
      return to - from < plan_.agenda.shortest_gap(site) ||
             to > plan_.agenda.deadline(site, from).value_or(to);
    };
    return (after != days.begin() && breaks(*std::prev(after), day)) ||
           (after != days.end() && breaks(day, *after));
  }

  [[nodiscard]] std::string reason_for(int site, const Outcome& outcome, const Days& days) const {
    const DueVisit& visit = outcome.visit;
    if (visit.pin && !visit.pin->frozen) return "pinned";
    if (visit.told.empty() && !visit.booked.empty()) return "new in the rota";
    if (visit.told.empty()) return visit.id.extra ? "keeps its gaps" : "made up";
    for (const Appointment& told : visit.told) {
      const std::optional<int> crew = crew_named(plan_.problem, told.crew);
      if (std::string off = day_off_against(plan_.problem, site, crew, told.date); !off.empty())
        return off;
      if (told.date < plan_.start()) return "missed";
      if (!crew || !may_serve_on(plan_.problem, site, *crew, told.date)) return "the rules changed";
    }
    if (!std::ranges::equal(visit.told, visit.booked, same_date_and_crew))
      return "the rules changed";
    if (outcome.found.empty() && visit.id.extra) return "no longer needed";
    const int was = plan_.horizon.day_of(visit.told.front().date);
    const int now = outcome.found.empty() ? was : plan_.horizon.day_of(outcome.found.front().date);
    return now != was && breaks_a_gap(site, days, now, was) ? "keeps its gaps" : "makes room";
  }

  void add_changes(const DueVisit& visit, const Appointments& now, const std::string& reason) {
    for (size_t at = 0; at < std::max(visit.told.size(), now.size()); ++at) {
      VisitChange change{
          .site = visit.id.site, .reason = reason, .notes = sites_[visit.id.site].notes};
      if (at < visit.told.size()) change.from = visit.told[at];
      if (at < now.size()) change.to = now[at];
      if (change.from == change.to) continue;
      const bool stays = change.from && change.to && same_date_and_crew(*change.from, *change.to);
      const bool has_pinned_time = visit.pin && !visit.pin->hours.empty();
      const bool slides = stays && !has_pinned_time;
      if (slides) change.reason = "its shift changed";
      (slides ? details_.retimed : details_.changes).push_back(std::move(change));
    }
    withdraw(visit, now);
  }

  void withdraw(const DueVisit& visit, const Appointments& now) {
    std::vector<Withdrawal>& all = details_.withdrawals;
    for (int at = 0; at < std::ssize(visit.told); ++at)
      all.push_back({visit.id, at, visit.told[at], sites_[visit.id.site].position});
    // What an earlier plan withdrew may since have come back.
    for (Withdrawal& one : all) {
      if (one.id == visit.id) one.cancelled = one.number >= std::ssize(now);
    }
    std::erase_if(all, [&](const Withdrawal& one) {
      return one.id == visit.id && !one.cancelled && one.was.crew == now[one.number].crew;
    });
  }

  const PlanContext& plan_;
  PlanDetails details_;
  std::map<std::string, service::SiteDescription> sites_;  ///< These include former customers.
};

}  // namespace

PlanDetails plan_details(const PlanContext& plan,
                         const std::vector<std::vector<Outcome>>& outcomes) {
  ChangeLister lister(plan);
  for (int site = 0; site < plan.problem.size(); ++site) lister.add_site(site, outcomes[site]);
  for (const DueVisit& visit : plan.ledger.closed) lister.add_closed(visit);
  return std::move(lister).details();
}

}  // namespace rondo::rota
