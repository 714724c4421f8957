#include "training/tasks/agents/territory_run.h"

#include <utility>

#include "core/service/agents/convoy.h"

namespace rondo::service {
namespace {

/// A cycle that has only gained or lost a few sites goes straight back to the search.
bool is_warm(const Territory& territory, const ServiceSettings& settings) {
  return !territory.cycle.empty() && settings.search.enabled;
}

ServiceSettings settings_for(const Territory& territory, ServiceSettings settings) {
  // The exact solver's states are those of one agent.
  settings.try_exact = settings.try_exact && territory.agents == 1;
  // A bound on one territory proves nothing about the whole problem.
  settings.seeks_flow_bound = false;
  settings.restarts = 1;
  if (is_warm(territory, settings)) settings.steps = 1;
  return settings;
}

RegionRunParams params_for(const Territory& territory, const ServiceSettings& settings) {
  RegionRunParams params;
  if (is_warm(territory, settings)) {
    params.gradient_share = params.gradient_head_start = 0;
    params.lap_share = params.lap_head_start = 0;
    params.search.warm_start = true;
  }
  return params;
}

}  // namespace

TerritoryRun::TerritoryRun(const ServiceProblem& district, const ShortestPaths& paths,
                           Territory territory, ServiceSettings settings, at::Device device,
                           int number)
    : territory_(std::move(territory)),
      settings_(settings_for(territory_, std::move(settings))),
      run_(region_of(district, paths, territory_), settings_, device, number,
           params_for(territory_, settings_)) {
  if (!territory_.cycle.empty()) start_from(district, territory_.cycle);
}

void TerritoryRun::start_from(const ServiceProblem& district, const Schedule& cycle) {
  const std::vector<Time> times = times_of(district, cycle);
  EarlierPlan plan{.period = times.back()};
  for (size_t at = 0; at < cycle.size(); ++at) plan.visits.push_back({cycle[at].site, times[at]});
  run_.start_from(plan);
}

Territory TerritoryRun::best() const {
  return {territory_.sites, territory_.agents,
          in_whole_problem(run_.region(), run_.best().solution)};
}

}  // namespace rondo::service
