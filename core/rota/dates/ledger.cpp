#include "core/rota/dates/ledger.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "core/io/config/names.h"
#include "core/rota/dates/cycle_update.h"
#include "core/rota/dates/dated_problem.h"
#include "core/rota/dates/record.h"

namespace rondo::rota {
namespace {

/// Lists the cycle's visits from one date to another.
std::map<VisitId, Appointments> visits_between(const ShiftPlan& cycle, Time day_length, Date first,
                                               Date last) {
  const std::chrono::days turn(cycle.period / day_length);
  const int first_day = day_of_cycle(cycle, day_length, first);
  std::map<VisitId, Appointments> visits;
  for (const PlannedShift& shift : cycle.shifts) {
    const std::chrono::days wait(
        day_in_cycle(shift.day - first_day, static_cast<int>(turn.count())));
    for (Date date = first + wait; date <= last; date += turn) {
      for (const service::Visit& visit : shift.visits) {
        if (!visit.reload)
          visits[{visit.site, date}].push_back({date, visit.time, shift.crew_name});
      }
    }
  }
  for (auto& entry : visits) std::ranges::sort(entry.second, {}, &Appointment::time);
  return visits;
}

/// Gives the visits that customers know of, from one date to another.
std::map<VisitId, DueVisit> told_visits(const RotaResult& earlier, Time day_length, Date first,
                                        Date last) {
  std::map<VisitId, DueVisit> visits;
  for (const auto& [id, told] : visits_between(earlier.cycle(), day_length, first, last))
    visits[id] = {.id = id, .told = told, .booked = told};
  if (!earlier.plan) return visits;
  for (const auto& [id, told, made] : earlier.plan->deviations) {
    visits[id] = {.id = id, .told = told, .booked = told};
    if (made) visits[id].made_on = *earlier.schedule.start - std::chrono::days(1);
  }
  return visits;
}

/// Gives a pin the nearest visit that has none, or else a visit of its own.
void take_pin(const Pin& pin, const std::string& site, std::vector<DueVisit>& visits) {
  const auto distance = [&](const DueVisit& visit) { return abs(visit.expected() - pin.date); };
  const auto nearest = std::ranges::min_element(visits, {}, distance);
  const bool is_free = nearest != visits.end() && !nearest->pin;
  if (is_free && (!pin.extra || distance(*nearest) == std::chrono::days(0))) {
    nearest->pin = pin;
  } else {
    visits.push_back({.id = {site, pin.date, true}, .pin = pin});
  }
}

/// A visit that a day off bars cannot stay, frozen or not.
void freeze(const RotaProblem& problem, int site, DueVisit& visit) {
  Pin pin{.site = site, .date = visit.expected(), .frozen = true};
  for (const Appointment& told : visit.told) {
    const std::optional<int> crew = crew_named(problem, told.crew);
    if (!crew || !may_serve_on(problem, site, *crew, told.date)) return;
    pin.crews.push_back(*crew);
    if (told.time) pin.hours.push_back({*told.time, *told.time});
  }
  if (std::ssize(visit.told) == problem.rules[site].times) visit.pin = std::move(pin);
}

class Bookkeeper {
 public:
  Bookkeeper(const RotaProblem& problem, const RotaResult& earlier, const ShiftPlan& cycle,
             const PlanRequest& request)
      : problem_(problem),
        request_(request),
        sites_(problem.base.sites, "site"),
        ledger_{std::vector<SiteLedger>(problem.size())} {
    const Horizon horizon(request);
    const Time day = problem.day_length;
    const std::chrono::days earlier_turn(earlier.cycle().period / day);
    // Two turns show each site's last visit, and the one before that.
    const Date first = earlier.plan ? *earlier.schedule.start : request.start - 2 * earlier_turn;
    const Date last = horizon.date_of(horizon.days) + std::chrono::days(problem.days);
    for (auto& [id, visit] : told_visits(earlier, day, first, last)) {
      if (const int site = sites_.find(id.site); site >= 0) {
        ledger_.sites[site].open.push_back(std::move(visit));
      } else if (!visit.told.empty() && visit.expected() >= request.start) {
        ledger_.closed.push_back(std::move(visit));
      }
    }
    for (SiteLedger& site : ledger_.sites) std::ranges::stable_sort(site.open, {}, &DueVisit::aim);
    usual_ = visits_between(cycle, day, request.start - std::chrono::days(problem.days), last);
    last_ = last;
    if (earlier.plan) {
      for (const Deviation& deviation : earlier.plan->deviations) deviating_.insert(deviation.id);
    }
  }

  Ledger draw_up(const RotaResult& earlier, Progress& progress) && {
    tick_off(problem_, earlier, request_, ledger_, progress);
    for (int site = 0; site < problem_.size(); ++site) follow_cycle(site);
    const Horizon horizon(request_);
    for (const Pin& pin : request_.pins) {
      if (pin.date >= request_.start && pin.date < horizon.date_of(horizon.days))
        take_pin(pin, problem_.base.sites[pin.site].id, ledger_.sites[pin.site].open);
    }
    const DateSpan frozen{request_.start,
                          request_.start + std::chrono::days(request_.frozen_days - 1)};
    for (int site = 0; site < problem_.size(); ++site) {
      for (DueVisit& visit : ledger_.sites[site].open) {
        if (!visit.pin && frozen.holds(visit.expected())) freeze(problem_, site, visit);
      }
      std::ranges::stable_sort(ledger_.sites[site].open, {}, &DueVisit::aim);
    }
    return std::move(ledger_);
  }

 private:
  /// Swaps the earlier cycle's visits to come for those of the present one.
  void follow_cycle(int site) {
    SiteLedger& own = ledger_.sites[site];
    const std::string& id = problem_.base.sites[site].id;
    std::map<VisitId, DueVisit> known;
    for (DueVisit& visit : std::exchange(own.open, {})) {
      visit.id.site = id;
      const bool is_of_cycle = !visit.id.extra && visit.id.due >= request_.start;
      if (is_of_cycle && visit.id.due <= last_) {
        known[visit.id] = std::move(visit);
      } else {
        keep(std::move(visit), own);
      }
    }
    const bool has_history = own.last_visit.has_value();
    for (auto usual = usual_.lower_bound({id, Date::min()});
         usual != usual_.end() && usual->first.site == id; ++usual) {
      const auto& [visit_id, appointments] = *usual;
      if (visit_id.due < request_.start) {
        // The gaps of a new customer count from where the cycle would have had its last visit.
        if (!has_history) own.last_visit = visit_id.due;
        continue;
      }
      const auto found = known.extract(visit_id);
      DueVisit visit = found ? std::move(found.mapped()) : DueVisit{visit_id};
      visit.usual = appointments;
      if (!deviating_.contains(visit_id)) visit.booked = appointments;
      keep(std::move(visit), own);
    }
    for (auto& entry : known) {
      if (!entry.second.made_on) ledger_.closed.push_back(std::move(entry.second));
    }
  }

  void keep(DueVisit visit, SiteLedger& own) {
    (visit.made_on ? ledger_.closed : own.open).push_back(std::move(visit));
  }

  const RotaProblem& problem_;
  const PlanRequest& request_;
  Names sites_;
  Ledger ledger_;
  std::map<VisitId, Appointments> usual_;
  std::set<VisitId> deviating_;
  Date last_;  ///< The cycle's visits are listed up to this date.
};

}  // namespace

Ledger draw_up_ledger(const RotaProblem& problem, const RotaResult& earlier, const ShiftPlan& cycle,
                      const PlanRequest& request, Progress& progress) {
  return Bookkeeper(problem, earlier, cycle, request).draw_up(earlier, progress);
}

int day_of_cycle(const ShiftPlan& cycle, Time day_length, Date date) {
  return day_in_cycle(cycle.start_day + (date - cycle.start.value_or(date)).count(),
                      static_cast<int>(cycle.period / day_length));
}

}  // namespace rondo::rota
