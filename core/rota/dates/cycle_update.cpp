#include "core/rota/dates/cycle_update.h"

#include <fmt/format.h>

#include <set>

#include "core/io/config/names.h"
#include "core/io/text/words.h"
#include "core/rota/dates/kept_times.h"
#include "core/rota/report.h"
#include "core/rota/rules/frequency_rule.h"
#include "core/rota/search/first_rota.h"
#include "core/rota/search/shortfall.h"

namespace rondo::rota {
namespace {

/// What the problem still has of a rota's sites and crews.
struct KnownPart {
  WrittenRota written;
  std::vector<Days> days;  ///< These are each site's, even those of a crew that is gone.

  KnownPart(const RotaProblem& problem, const ShiftPlan& cycle)
      : written{Rota(problem.slots()), StatedTimes(problem.slots())}, days(problem.size()) {
    const Names sites(problem.base.sites, "site");
    for (const PlannedShift& shift : cycle.shifts) {
      const std::optional<int> crew = crew_named(problem, shift.crew_name);
      for (const service::Visit& visit : shift.visits) {
        const int site = sites.find(visit.site);
        if (site < 0 || visit.reload != problem.rules[site].is_depot) continue;
        if (std::ranges::count(days[site], shift.day) == 0) days[site].push_back(shift.day);
        if (!crew) continue;
        written.rota.at(problem.slot(shift.day, *crew)).push_back(site);
        written.times.at(problem.slot(shift.day, *crew)).emplace_back(visit.time);
      }
    }
    for (Days& own : days) std::ranges::sort(own);
  }
};

/// Whether each site is to be visited. One that the rota left out on purpose stays out.
std::vector<bool> wanted_sites(const RotaProblem& problem, const RotaResult& rota) {
  const std::set<std::string> left_out(rota.summary.left_out.begin(), rota.summary.left_out.end());
  std::vector<bool> wanted;
  for (int site = 0; site < problem.size(); ++site) {
    const service::Site& base_site = problem.base.sites[site];
    wanted.push_back(!problem.rules[site].is_depot &&
                     (base_site.required || !left_out.contains(base_site.id)));
  }
  return wanted;
}

bool needs_mending(const RotaProblem& problem, const Rota& rota, const std::vector<bool>& wanted) {
  const std::vector<std::vector<int>> slots = slots_by_site(problem, rota);
  for (int site = 0; site < problem.size(); ++site) {
    if (wanted[site] && slots[site].empty()) return true;
  }
  // A shift that has lost all its customers may still have its reloads.
  const auto only_reloads = [&](const Tour& tour) {
    return !tour.empty() &&
           std::ranges::all_of(tour, [&](int site) { return problem.rules[site].is_depot; });
  };
  return std::ranges::any_of(rota, only_reloads) || !broken_rules(problem, {rota}).empty();
}

}  // namespace

std::optional<int> crew_named(const RotaProblem& problem, const std::optional<std::string>& name) {
  const auto found = std::ranges::find(problem.crews, name, &Crew::id);
  if (found == problem.crews.end()) return std::nullopt;
  return static_cast<int>(found - problem.crews.begin());
}

void follow_renamed_crews(const RotaProblem& problem, RotaResult& result) {
  const auto rename = [&](std::string& name) {
    const auto number =
        std::ranges::find(result.crews, name, &CrewSummary::name) - result.crews.begin();
    if (crew_named(problem, name) ||
        number >= std::min(std::ssize(result.crews), std::ssize(problem.crews)))
      return;
    const std::string& successor = problem.crews[number].id;
    if (std::ranges::count(result.crews, successor, &CrewSummary::name) == 0) name = successor;
  };
  for (PlannedShift& shift : result.schedule.shifts) rename(shift.crew_name);
  if (!result.plan) return;
  for (PlannedShift& shift : result.plan->cycle.shifts) rename(shift.crew_name);
  for (Deviation& deviation : result.plan->deviations) {
    for (Appointment& visit : deviation.visits) {
      if (visit.crew) rename(*visit.crew);
    }
  }
}

UpdatedCycle update_cycle(const RotaProblem& problem, const RotaResult& rota, Random random,
                          Progress& progress) {
  KnownPart known(problem, rota.cycle());
  const std::vector<bool> wanted = wanted_sites(problem, rota);
  Rota tours = known.written.rota;
  UpdatedCycle updated;
  if (needs_mending(problem, tours, wanted)) {
    std::vector<SiteFeasibility> feasibility = site_feasibility(problem);
    for (int site = 0; site < problem.size(); ++site) {
      if (!wanted[site]) feasibility[site].days.reset();
      if (!FrequencyRule::allows(problem, site, known.days[site])) known.days[site].clear();
    }
    const RotaSearchData data(problem, std::move(feasibility));
    tours = mend_rota(data, tours, known.days, random);
    updated.unmet = unmet_report(data, tours);
  }
  RotaResult report = rota_report(problem, with_times_kept(problem, tours, known.written));
  updated.cycle = std::move(report.schedule);
  updated.left_out = std::move(report.summary.left_out);
  const Names sites(problem.base.sites, "site");
  std::vector<std::string> without_room = updated.left_out;
  std::erase_if(without_room, [&](const std::string& id) {
    return !wanted[sites.find(id)] || problem.base.sites[sites.find(id)].required;
  });
  if (!without_room.empty()) {
    progress.warn(fmt::format(
        "the rota has no room for {}, or a visit would cost more than it pays; to make room, train "
        "again from this rota",
        some_names(without_room)));
  }
  return updated;
}

}  // namespace rondo::rota
