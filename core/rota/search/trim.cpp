#include "core/rota/search/trim.h"

#include "core/rota/search/reloads.h"

namespace rondo::rota {
namespace {

/// Takes one site out of the longest shift of each day whose visits cannot be spaced.
void trim_days(WorkingRota& working) {
  const RotaProblem& problem = working.data().problem;
  for (int day = 0; day < problem.days; ++day) {
    if (working.is_spaced(day)) continue;
    const int first = problem.slot(day, 0);
    const std::vector<TimedTour> shifts = working.spaced_shifts(first, working.route(first).tour());
    if (shifts.empty()) continue;
    const int slot = std::ranges::max(shifts, {}, [](const TimedTour& shift) {
                       return shift.tour->size();
                     }).slot;
    const Tour& tour = working.route(slot).tour();
    working.erase_site(*std::find_if(tour.rbegin(), tour.rend(),
                                     [&](int site) { return problem.rules[site].times > 1; }));
  }
}

}  // namespace

void trim_route(WorkingRota& working, int slot, const Prices& prices) {
  const RotaProblem& problem = working.data().problem;
  const Route& route = working.route(slot);
  const auto is_visit = [&](int site) { return !problem.rules[site].is_depot; };
  for (int at = route.size(); at-- > 0;) {
    const int site = route.tour()[at];
    const bool may_reload = problem.crew_of(slot).reloads_at(site) && problem.is_workday(slot) &&
                            falls_on(problem.rules[site].weekdays, problem.day_of(slot));
    if (!may_reload && !working.data().may_serve(site, slot)) working.erase(slot, at, 1);
  }
  const auto fits = [&] { return route.can_be_driven() && route.overload() == 0; };
  if (!fits() || std::ranges::none_of(route.tour(), is_visit)) place_reloads(working, slot, prices);
  while (!fits()) {
    const auto last = std::find_if(route.tour().rbegin(), route.tour().rend(), is_visit);
    const int kept = std::max(0, static_cast<int>(route.tour().rend() - last) - 1);
    working.erase(slot, kept, route.size() - kept);
    place_reloads(working, slot, prices);
  }
}

void trim_to_rules(WorkingRota& working, const Prices& prices,
                   const std::function<bool(int site)>& served) {
  do {
    trim_days(working);
    for (int slot = 0; slot < working.data().problem.slots(); ++slot)
      trim_route(working, slot, prices);
    for (const int site : working.data().customers) {
      if (!served(site)) working.erase_site(site);
    }
    place_reloads(working, prices);
    working.settle();
    working.commit();
  } while (!working.sums().keep_all_rules());
}

}  // namespace rondo::rota
