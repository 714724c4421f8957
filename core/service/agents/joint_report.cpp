#include "core/service/agents/joint_report.h"

#include <fmt/format.h>

#include "core/service/kilometres.h"
#include "core/service/report.h"

namespace rondo::service {

CycleResult joint_report(const ServiceProblem& problem, const JointSchedule& joint) {
  JointScorer joint_scorer(problem);
  const JointScore score = joint_scorer(joint);
  std::vector<std::vector<Time>> gaps(problem.size());
  for (const Arrival& arrival : joint_scorer.arrivals()) {
    if (arrival.gap > 0) gaps[arrival.site].push_back(arrival.gap);
  }
  CycleResult result;
  result.value = score.value;
  result.work = score.work / score.agents;
  result.unit = problem.clock.unit;
  result.summary = sites_summary(problem, gaps);

  Scorer scorer(problem);
  double serving = 0;
  for (const auto& [stops, start] : joint) {
    Cycle& cycle = result.agents.emplace_back();
    cycle.period = scorer.walk(stops).period;
    Time served = 0;
    for (size_t at = 0; at < stops.size(); ++at) {
      const Site& site = problem.sites[stops[at].site];
      cycle.visits.push_back({site.id, start + scorer.times()[at], stops[at].wait});
      served += site.service;
    }
    add_kilometres(problem, stops, cycle);
    serving += static_cast<double>(served) / static_cast<double>(cycle.period);
  }
  serving /= score.agents;
  result.summary.time_shares = {
      .travelling = result.work - serving, .serving = serving, .waiting = 1 - result.work};
  return result;
}

std::string describe_agent_breach(const ServiceProblem& problem, const AgentBreach& breach) {
  const std::string text = describe_breach(problem, breach);
  return problem.sites[breach.site].each_agent ? fmt::format("for agent {}, {}", breach.agent, text)
                                               : text;
}

}  // namespace rondo::service
