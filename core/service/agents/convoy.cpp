#include "core/service/agents/convoy.h"

#include <algorithm>

namespace rondo::service {

ServiceProblem as_convoy(ServiceProblem problem, int agents) {
  problem.agents = 1;
  problem.convoy = agents;
  if (agents == 1) return problem;
  problem.cost_per_time *= agents;
  problem.wait_cost *= agents;
  for (Site& site : problem.sites) {
    site.payoff = site.payoff.stretched(agents);
    site.visit_cost *= agents;
    if (site.max_gap && !site.each_agent) *site.max_gap *= agents;
  }
  return problem;
}

std::vector<Time> times_of(const ServiceProblem& problem, const Schedule& cycle) {
  Scorer scorer(problem);
  scorer.walk(cycle);
  return scorer.times();
}

JointSchedule spaced_out(const ServiceProblem& problem, const Schedule& cycle, int agents,
                         int repeats) {
  const std::vector<Time> times = times_of(problem, cycle);
  const Time period = times.back();
  JointSchedule joint(agents, {cycle});
  for (int agent = 0; agent < agents; ++agent) {
    const Time behind = period / repeats * agent / agents;
    const auto first = std::ranges::lower_bound(times, period - behind);
    auto& [stops, start] = joint[agent];
    std::ranges::rotate(stops, stops.begin() + (first - times.begin()));
    start = *first + behind - period;
  }
  return joint;
}

}  // namespace rondo::service
