#include "core/service/model/prepare.h"

#include <algorithm>
#include <set>

#include "core/io/field_faults.h"

namespace rondo::service {

void validate_sites_and_travel(const ServiceProblem& problem) {
  const size_t sites = problem.sites.size();
  FieldFaults faults;
  faults.require_within("the size of sites", problem.size(), 1, kMostSites);
  faults.require(problem.travel_times.size() == sites * sites, "the size of travel_times",
                 problem.travel_times.size(),
                 fmt::format("{} sites need {}, a row for each origin", sites, sites * sites));
  if (!problem.travel_times.empty()) {
    const auto [shortest, longest] = std::ranges::minmax(problem.travel_times);
    faults.require(shortest >= ServiceProblem::kNoMove, "a travel time", shortest,
                   "it must be 0 or more, or kNoMove");
    faults.require(longest <= kLongestDuration, "a travel time", longest, "use a larger unit");
  }
  const Clock& clock = problem.clock;
  faults.require(clock.unit_seconds == seconds_in_unit(clock.unit).value_or(0) &&
                     clock.unit.empty() == (clock.unit_seconds == 0),
                 "clock", fmt::format("{{\"{}\", {}}}", clock.unit, clock.unit_seconds),
                 "give a unit with its seconds, such as {\"minute\", 60}");
  faults.require_amount("cost_per_time", problem.cost_per_time);
  faults.require_amount("wait_cost", problem.wait_cost);
  std::set<std::string_view> ids;
  for (const Site& site : problem.sites) {
    faults.look_at("site", site.id);
    faults.require(!site.id.empty() && ids.insert(site.id).second, "id",
                   site.id.empty() ? "empty" : "taken", "give each site its own");
    faults.require_within("service", site.service, 0, kLongestDuration);
    faults.require_amount("visit_cost", site.visit_cost);
    const double pays = site.payoff(site.payoff.horizon());
    faults.require(std::isfinite(pays), "payoff", pays, "it must be finite");
    faults.require(site.payoff.final_slope() <= 0, "the payoff's final slope",
                   site.payoff.final_slope(), "it must be 0 or less");
  }
  faults.raise();
}

ServiceProblem prepared(ServiceProblem problem) {
  validate_sites_and_travel(problem);
  if (problem.waits.empty()) problem.waits.assign(problem.travel_times.size(), true);
  FieldFaults faults;
  faults.require(problem.waits.size() == problem.travel_times.size(), "the size of waits",
                 problem.waits.size(), "give one for each travel time, or none at all");
  faults.raise();
  return problem;
}

}  // namespace rondo::service
