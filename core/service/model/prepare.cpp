#include "core/service/model/prepare.h"

#include <algorithm>
#include <set>

#include "core/io/limits.h"

namespace rondo::service {
namespace {

void validate_travel_times(const ServiceProblem& problem, FieldFaults& faults) {
  // One slip often spoils a whole matrix, so only the first time at fault is named.
  const auto wrong = std::ranges::find_if(problem.travel_times, [](Time time) {
    return time < ServiceProblem::kNoMove || time > kLongestDuration;
  });
  if (wrong == problem.travel_times.end()) return;
  const auto pair = wrong - problem.travel_times.begin();
  faults.require(
      false,
      fmt::format("the travel time from \"{}\" to \"{}\"", problem.sites[pair / problem.size()].id,
                  problem.sites[pair % problem.size()].id),
      *wrong, fmt::format("it must be from 0 to {}, or kNoMove", kLongestDuration));
}

void validate_site(const Site& site, FieldFaults& faults) {
  faults.require_within("service", site.service, 0, kLongestDuration);
  faults.require_within("max_gap", site.max_gap.value_or(1), 1, kLongestDuration);
  faults.require(!site.each_agent || site.max_gap, "each_agent", site.each_agent,
                 "it says for whom a max_gap holds, so give the site one");
  faults.require_amount("visit_cost", site.visit_cost);
  const double pays = site.payoff(site.payoff.horizon());
  faults.require(std::isfinite(pays), "payoff", pays, "it must be finite");
  faults.require(site.payoff.final_slope() <= 0, "the final slope of payoff",
                 site.payoff.final_slope(),
                 "it must be 0 or less, or else never visiting would pay best");
}

}  // namespace

void validate_size(const ServiceProblem& problem, const std::string& prefix, FieldFaults& faults) {
  const size_t sites = problem.sites.size();
  faults.require_within("the size of " + prefix + "sites", problem.size(), 1, kMostSites);
  faults.require(problem.travel_times.size() == sites * sites,
                 "the size of " + prefix + "travel_times", problem.travel_times.size(),
                 fmt::format("{} sites need {}, a row for each origin", sites, sites * sites));
}

void validate_fields(const ServiceProblem& problem, const std::string& prefix,
                     FieldFaults& faults) {
  const Clock& clock = problem.clock;
  faults.require(clock.unit.empty() ? clock.unit_seconds == 0
                                    : seconds_in_unit(clock.unit) == clock.unit_seconds,
                 prefix + "clock", fmt::format("{{\"{}\", {}}}", clock.unit, clock.unit_seconds),
                 "give a unit with its seconds, such as {\"minute\", 60}");
  faults.require_amount(prefix + "cost_per_time", problem.cost_per_time);
  faults.require_amount(prefix + "wait_cost", problem.wait_cost);
  faults.require_within(prefix + "agents", problem.agents, 1, kMostAgents);
  faults.require(problem.convoy == 1, prefix + "convoy", problem.convoy,
                 "leave it at 1, and set agents");
  validate_travel_times(problem, faults);
  std::set<std::string_view> ids;
  for (const Site& site : problem.sites) {
    faults.look_at("site", site.id);
    faults.require(!site.id.empty() && ids.insert(site.id).second, "id",
                   site.id.empty() ? "empty" : "taken", "give each site its own");
    validate_site(site, faults);
  }
}

ServiceProblem prepared(ServiceProblem problem) {
  if (problem.waits.empty()) problem.waits.assign(problem.travel_times.size(), true);
  FieldFaults faults;
  validate_size(problem, "", faults);
  faults.require(problem.waits.size() == problem.travel_times.size(), "the size of waits",
                 problem.waits.size(), "give one for each travel time, or none at all");
  faults.raise();
  validate_fields(problem, "", faults);
  faults.raise();
  for (int site = 0; site < problem.size(); ++site) {
    if (problem.sites[site].max_gap) problem.sites[site].required = true;
    if (problem.travel(site, site) == 0)
      problem.travel_times[problem.pair(site, site)] = ServiceProblem::kNoMove;
  }
  return problem;
}

}  // namespace rondo::service
