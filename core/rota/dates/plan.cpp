#include "core/rota/dates/plan.h"

#include <fmt/format.h>

#include <map>

#include "core/io/config/names.h"
#include "core/io/errors.h"
#include "core/io/text/words.h"
#include "core/rota/dates/cycle_update.h"
#include "core/rota/dates/dated_problem.h"
#include "core/rota/dates/kept_times.h"
#include "core/rota/dates/plan_report.h"
#include "core/rota/dates/plan_search.h"
#include "core/rota/model/cycle.h"
#include "core/rota/model/prepare.h"
#include "core/rota/report.h"

namespace rondo::rota {
namespace {

/// Gives a rota that has no dates of its own the calendar's start.
void give_start(const RotaProblem& problem, const PlanRequest& request, RotaResult& rota,
                Progress& progress) {
  if (rota.clock().unit_seconds != problem.base.clock.unit_seconds) {
    throw InputError(
        fmt::format("the rota counts in {}s, and the config in {}s; change its unit back",
                    rota.unit, problem.base.clock.unit));
  }
  follow_renamed_crews(problem, rota);
  if (rota.plan && rota.schedule.start > request.start) {
    throw InputError(fmt::format(
        "the earlier plan starts on {}, and this one before that, on {}; go on from an older plan, "
        "or from the rota",
        iso_date(rota.schedule.start.value_or(Date())), iso_date(request.start)));
  }
  if (rota.schedule.start) return;
  rota = dated(std::move(rota), problem.start.value_or(request.start));
  if (!problem.start && rota.cycle_days() > kDaysInWeek) {
    progress.warn(
        "nothing says when the rota began, so this plan starts in its first week; go on from this "
        "plan next time, or give the config a calendar.start");
  }
}

/// Gives the problem the rota's cycle, and makes it start when the plan does.
void take_cycle(const ShiftPlan& cycle, const PlanRequest& request, RotaProblem& problem) {
  const int days = static_cast<int>(cycle.period / problem.day_length);
  if (const std::string obstacle = why_not_that_cycle(problem, days); !obstacle.empty()) {
    throw InputError(fmt::format("the rota repeats every {} days, but {}; train a new rota from it",
                                 days, obstacle));
  }
  set_start(problem, request.start);
  problem.set_cycle(days, Anchor{cycle.start.value_or(request.start), cycle.start_day});
}

/// A calendar of holidays may span centuries, and a plan asks it about a few weeks, often.
void forget_distant_days_off(const Horizon& horizon, DaysOff& off) {
  const auto forget = [&](std::vector<DateSpan>& spans) {
    std::erase_if(spans, [&](const DateSpan& span) {
      return horizon.day_of(span.last) < -kLongestCycle ||
             horizon.day_of(span.first) > horizon.days;
    });
  };
  forget(off.holidays);
  for (DaysOff::ByNumber* lists : {&off.away, &off.closed}) {
    for (auto& list : *lists) forget(list.second);
  }
}

/// Gives the shifts on a date as they stood: the earlier plan's, or beyond its dates the cycle's.
std::vector<const PlannedShift*> shifts_on(Date date, const RotaResult& earlier,
                                           const ShiftPlan& cycle, Time day_length) {
  const auto day = static_cast<int>((date - earlier.schedule.start.value_or(date)).count());
  const bool is_planned = earlier.plan && day < earlier.cycle_days();
  const int wanted = is_planned ? day : day_of_cycle(cycle, day_length, date);
  std::vector<const PlannedShift*> shifts;
  for (const PlannedShift& shift : is_planned ? earlier.schedule.shifts : cycle.shifts) {
    if (shift.day == wanted) shifts.push_back(&shift);
  }
  return shifts;
}

/// Puts every visit where it is booked, with the reloads between them, whatever rules that breaks.
WrittenRota booked_tours(const RotaProblem& dated, const Horizon& horizon, const Ledger& ledger,
                         const RotaResult& earlier, const ShiftPlan& cycle) {
  std::vector<std::multimap<std::optional<Time>, int>> stops(dated.slots());
  const auto add = [&](int site, const Appointment& stop) {
    const int day = horizon.day_of(stop.date);
    const std::optional<int> crew = crew_named(dated, stop.crew);
    if (crew && day >= horizon.first && day < horizon.days)
      stops[dated.slot(day, *crew)].emplace(stop.time, site);
  };
  for (int site = 0; site < dated.size(); ++site) {
    for (const DueVisit& visit : ledger.sites[site].open) {
      if (visit.aim() != visit.expected()) continue;
      for (const Appointment& stop : visit.booked) add(site, stop);
    }
  }
  const Names sites(dated.base.sites, "site");
  for (int day = horizon.first; day < horizon.days; ++day) {
    const Date date = horizon.date_of(day);
    for (const PlannedShift* shift : shifts_on(date, earlier, cycle, dated.day_length)) {
      for (const service::Visit& stop : shift->visits) {
        const int site = stop.reload ? sites.find(stop.site) : -1;
        if (site >= 0 && dated.rules[site].is_depot) add(site, {date, stop.time, shift->crew_name});
      }
    }
  }
  WrittenRota booked{Rota(dated.slots()), StatedTimes(dated.slots())};
  for (int slot = 0; slot < dated.slots(); ++slot) {
    for (const auto& [time, site] : stops[slot]) {
      booked.rota[slot].push_back(site);
      booked.times[slot].push_back(time);
    }
  }
  return booked;
}

std::vector<Pin> pins_in(const Ledger& ledger) {
  std::vector<Pin> pins;
  for (const SiteLedger& site : ledger.sites) {
    for (const DueVisit& visit : site.open) {
      if (visit.pin) pins.push_back(*visit.pin);
    }
  }
  return pins;
}

/// A promised time is a window that the search never breaks, so it would sooner break the date.
/// Returns whether that happened to any, and takes their times away.
bool give_up_times(const RotaProblem& dated, const Horizon& horizon, const Rota& rota,
                   std::vector<Pin>& pins) {
  const std::vector<std::vector<int>> slots = slots_by_site(dated, rota);
  bool any = false;
  for (Pin& pin : pins) {
    if (pin.hours.empty() ||
        std::ranges::binary_search(days_of(dated, slots[pin.site]), horizon.day_of(pin.date)))
      continue;
    pin.hours.clear();
    any = true;
  }
  return any;
}

RotaSearchData search_data_for(const RotaProblem& dated, std::vector<SiteFeasibility> feasibility,
                               const Rota& booked) {
  MoveParams params;
  // A visit that could go back to its place must not overlook it.
  params.insertion.blink_chance = 0;
  RotaSearchData data(dated, std::move(feasibility), params);
  // Nothing pays in a dated problem, so it cannot tell how many visits it has.
  for (const Tour& tour : booked) data.visits += static_cast<double>(tour.size());
  return data;
}

}  // namespace

RotaResult rota_in_file(const InputFile& file, RotaProblem problem, Progress& progress) {
  RotaFile listed = read_rota_file(file, problem);
  const Names sites(problem.base.sites, "site");
  std::vector<std::string> unknown;
  std::erase_if(listed.visits, [&](const RotaFile::Visit& visit) {
    if (sites.knows(visit.site.text)) return false;
    if (std::ranges::count(unknown, visit.site.text) == 0) unknown.push_back(visit.site.text);
    return true;
  });
  if (!unknown.empty()) {
    progress.warn(fmt::format("{}: the config has no such sites, so their visits are dropped: {}",
                              file.name, some_names(unknown)));
  }
  const WrittenRota written = match_rota(listed, problem);
  RotaResult rota = rota_report(problem, written);
  if (const std::optional<Anchor> anchor = problem.anchor; anchor && !problem.start) {
    rota.schedule.start = anchor->date;
    rota.schedule.start_day = anchor->day;
  }
  std::vector<std::string> optional = rota.summary.left_out;
  std::erase_if(optional,
                [&](const std::string& id) { return problem.base.sites[sites.find(id)].required; });
  if (!optional.empty()) {
    progress.warn(fmt::format(
        "{}: this rota never visits {}, and nor will the plan; to add a site, make it required, or "
        "train from this file",
        file.name, some_names(optional)));
  }
  return rota;
}

RotaResult plan_on_dates(RotaProblem problem, PlanBasis basis, const PlanRequest& request,
                         const Deadline& deadline, Random random, Progress& progress) {
  const Horizon horizon(request);
  forget_distant_days_off(horizon, problem.days_off);
  give_start(problem, request, basis.rota, progress);
  if (basis.earlier) give_start(problem, request, *basis.earlier, progress);
  const RotaResult& earlier = basis.earlier ? *basis.earlier : basis.rota;
  take_cycle(basis.rota.cycle(), request, problem);
  const UpdatedCycle updated = update_cycle(problem, basis.rota, random.fork({0}), progress);
  const Ledger ledger = draw_up_ledger(problem, earlier, updated.cycle, request, progress);
  const Agenda agenda(problem, ledger, horizon);

  RotaProblem dated = dated_problem(problem, horizon);
  const std::vector<SiteFeasibility> feasibility = site_feasibility(dated);
  const WrittenRota booked = booked_tours(dated, horizon, ledger, earlier, updated.cycle);
  std::vector<Pin> pins = pins_in(ledger);
  FoundPlan found;
  do {
    dated.apply_rules();
    narrow_hours(dated, horizon, pins);
    found = search_plan(search_data_for(dated, feasibility, booked.rota), agenda, booked, deadline,
                        random.fork({1}));
  } while (give_up_times(dated, horizon, found.rota, pins));

  WrittenRota written = with_times_kept(dated, std::move(found.rota), booked);
  RotaResult result = plan_report({problem, horizon, earlier, updated, ledger, agenda},
                                  std::move(dated), std::move(written));
  result.stopped = found.stopped;
  return result;
}

}  // namespace rondo::rota
