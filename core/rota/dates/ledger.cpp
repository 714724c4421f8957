#include "core/rota/dates/ledger.h"

#include <fmt/format.h>

#include <map>
#include <ranges>
#include <utility>

#include "core/io/config/names.h"
#include "core/rota/dates/cycle_update.h"
#include "core/rota/dates/dated_problem.h"
#include "core/rota/dates/record.h"

namespace rondo::rota {
namespace {

std::map<VisitId, Appointments> visits_on(const DateSpan& dates, const ShiftPlan& cycle,
                                          Time day_length) {
  const std::chrono::days turn(cycle.period / day_length);
  const int first_day = day_of_cycle(cycle, day_length, dates.first);
  std::map<VisitId, Appointments> visits;
  for (const PlannedShift& shift : cycle.shifts) {
    const std::chrono::days wait(
        day_in_cycle(shift.day - first_day, static_cast<int>(turn.count())));
    for (Date date = dates.first + wait; date <= dates.last; date += turn) {
      for (const service::Visit& visit : shift.visits) {
        if (!visit.reload)
          visits[{visit.site, date}].push_back({date, visit.time, shift.crew_name});
      }
    }
  }
  for (auto& entry : visits) std::ranges::stable_sort(entry.second, {}, &Appointment::time);
  return visits;
}

/// Gives the visits that are due on these dates, and any other that an earlier plan has moved.
std::map<VisitId, DueVisit> told_visits(const RotaResult& earlier, Time day_length,
                                        const DateSpan& dates) {
  std::map<VisitId, DueVisit> visits;
  for (const auto& [id, usual] : visits_on(dates, earlier.cycle(), day_length))
    visits[id] = {.id = id, .usual = usual, .told = usual, .booked = usual};
  if (!earlier.plan) return visits;
  for (const auto& [id, told, made] : earlier.plan->deviations) {
    DueVisit& visit = visits[id];
    visit = {.id = id, .usual = visit.usual, .told = told, .booked = told};
    // Just when it was made is in the site's last visit.
    if (made) visit.made_on = dates.first - std::chrono::days(1);
  }
  return visits;
}

/// A pin whose nearest visit has one already takes another that is within so many days.
constexpr std::chrono::days kReachOfAPin{4};

/// Gives a pin the nearest visit that has none, or else a visit of its own.
void take_pin(const Pin& pin, const std::string& site, std::vector<DueVisit>& visits) {
  const auto distance = [&](const DueVisit& visit) { return abs(visit.expected() - pin.date); };
  auto reach = pin.extra ? std::chrono::days(0) : std::chrono::days::max();
  std::ranges::stable_sort(visits, {}, distance);
  for (DueVisit& visit : visits) {
    if (distance(visit) > reach) break;
    if (!visit.pin) {
      visit.pin = pin;
      return;
    }
    reach = std::min(reach, kReachOfAPin);
  }
  visits.push_back({.id = {site, pin.date, true}, .pin = pin});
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

void add_pins(const RotaProblem& problem, const PlanRequest& request, Ledger& ledger) {
  const Horizon horizon(request);
  const DateSpan ahead{request.start, horizon.date_of(horizon.days - 1)};
  std::vector<Pin> pins = request.pins;
  // Those that leave a visit on its date go first, so that no other takes it from them.
  std::ranges::stable_partition(pins, [&](const Pin& pin) {
    return std::ranges::count(ledger.sites[pin.site].open, pin.date, &DueVisit::expected) > 0;
  });
  for (const Pin& pin : pins) {
    if (ahead.holds(pin.date))
      take_pin(pin, problem.base.sites[pin.site].id, ledger.sites[pin.site].open);
  }
  const DateSpan frozen{request.start, horizon.date_of(horizon.first + request.frozen_days - 1)};
  for (int site = 0; site < problem.size(); ++site) {
    for (DueVisit& visit : ledger.sites[site].open) {
      if (!visit.pin && frozen.holds(visit.expected())) freeze(problem, site, visit);
    }
  }
}

void put_in_order(Ledger& ledger) {
  for (SiteLedger& site : ledger.sites)
    std::ranges::sort(site.open, {},
                      [](const DueVisit& visit) { return std::pair(visit.aim(), visit.id); });
}

/// Starts a ledger with the visits that customers know of on these dates.
Ledger ledger_of(const RotaProblem& problem, const RotaResult& earlier, const DateSpan& dates,
                 Date start) {
  const Names sites(problem.base.sites, "site");
  Ledger ledger{std::vector<SiteLedger>(problem.size())};
  for (auto& [id, visit] : told_visits(earlier, problem.day_length, dates)) {
    if (const int site = sites.find(id.site); site >= 0) {
      visit.id.site = problem.base.sites[site].id;
      ledger.sites[site].open.push_back(std::move(visit));
    } else if (!visit.told.empty() && visit.expected() >= start) {
      ledger.closed.push_back(std::move(visit));
    }
  }
  put_in_order(ledger);
  return ledger;
}

/// Swaps the earlier cycle's visits on these dates for those of the present one.
void follow_cycle(const RotaProblem& problem, const ShiftPlan& cycle, const DateSpan& dates,
                  Ledger& ledger) {
  const Names sites(problem.base.sites, "site");
  const auto keep = [&](DueVisit visit) {
    (visit.made_on ? ledger.closed : ledger.sites[sites.find(visit.id.site)].open)
        .push_back(std::move(visit));
  };
  std::map<VisitId, DueVisit> known;
  for (SiteLedger& site : ledger.sites) {
    for (DueVisit& visit : std::exchange(site.open, {})) {
      if (!visit.id.extra && dates.holds(visit.id.due)) {
        known[visit.id] = visit;
      } else {
        keep(std::move(visit));
      }
    }
  }
  for (const auto& [id, usual] : visits_on(dates, cycle, problem.day_length)) {
    const auto found = known.extract(id);
    DueVisit visit = found ? std::move(found.mapped()) : DueVisit{id};
    // A visit that no plan has touched goes wherever the cycle now has it.
    if (visit.booked == visit.usual) visit.booked = usual;
    visit.usual = usual;
    keep(std::move(visit));
  }
  for (auto& entry : known) {
    if (!entry.second.made_on) ledger.closed.push_back(std::move(entry.second));
  }
}

/// The gaps of a new customer count from where the cycle would have had its last visit.
void assume_last_visits(const RotaProblem& problem, const ShiftPlan& cycle, Date start,
                        Ledger& ledger) {
  const Names sites(problem.base.sites, "site");
  const DateSpan last_turn{start - std::chrono::days(problem.days), start - std::chrono::days(1)};
  const std::map<VisitId, Appointments> visits = visits_on(last_turn, cycle, problem.day_length);
  for (const VisitId& id : visits | std::views::keys | std::views::reverse) {
    std::optional<Date>& last = ledger.sites[sites.find(id.site)].last_visit;
    last = last.value_or(id.due);
  }
}

}  // namespace

Ledger draw_up_ledger(const RotaProblem& problem, const RotaResult& earlier, const ShiftPlan& cycle,
                      const PlanRequest& request, Progress& progress) {
  const Horizon horizon(request);
  // Two turns of a rota show each site's last visit, and the one before that.
  const Date first = earlier.plan ? earlier.schedule.start.value_or(request.start)
                                  : request.start - std::chrono::days(2 * earlier.cycle_days());
  const Date last = horizon.date_of(horizon.days + problem.days);
  Ledger ledger = ledger_of(problem, earlier, {first, last}, request.start);
  tick_off(problem, earlier, request, ledger, progress);
  follow_cycle(problem, cycle, {request.start, last}, ledger);
  assume_last_visits(problem, cycle, request.start, ledger);
  add_pins(problem, request, ledger);
  put_in_order(ledger);
  return ledger;
}

int day_of_cycle(const ShiftPlan& cycle, Time day_length, Date date) {
  return day_in_cycle(cycle.start_day + (date - cycle.start.value_or(date)).count(),
                      static_cast<int>(cycle.period / day_length));
}

}  // namespace rondo::rota
