#pragma once

#include <map>
#include <set>

#include "core/service/agents/joint_schedule.h"
#include "core/service/result.h"
#include "tests/support/support.h"

namespace rondo::test {

/// The value of several agents' visits, from the set of moments at which each site has one. It
/// shares nothing with the scorer.
inline double merged_value(const service::ServiceProblem& problem,
                           const std::vector<service::Cycle>& agents) {
  const auto number_of = [&](const service::Visit& visit) {
    return static_cast<int>(std::ranges::find(problem.sites, visit.site, &service::Site::id) -
                            problem.sites.begin());
  };
  std::map<int, std::set<Time>> moments;
  std::map<int, Time> periods;
  double value = 0;
  for (const auto& [period, visits, km] : agents) {
    for (size_t at = 0; at < visits.size(); ++at) {
      const bool last = at + 1 == visits.size();
      const service::Visit& next = visits[last ? 0 : at + 1];
      const int from = number_of(visits[at]);
      const int to = number_of(next);
      const Time wait =
          next.time + (last ? period : 0) - visits[at].time - problem.move_time(from, to);
      EXPECT_TRUE(problem.has_move(from, to) &&
                  (wait == 0 || (wait > 0 && problem.may_wait(from, to))));
      EXPECT_EQ(periods.emplace(from, period).first->second, period);
      moments[from].insert(visits[at].time % period);
      value -= (problem.sites[from].visit_cost + problem.wait_cost * static_cast<double>(wait) +
                problem.cost_per_time * static_cast<double>(problem.travel(from, to))) /
               static_cast<double>(period);
    }
  }
  for (int site = 0; site < problem.size(); ++site) {
    const service::Payoff& payoff = problem.sites[site].payoff;
    if (!moments.contains(site)) {
      value += payoff.final_slope();
      continue;
    }
    Time previous = *moments[site].rbegin() - periods[site];
    for (const Time moment : moments[site])
      value +=
          payoff(moment - std::exchange(previous, moment)) / static_cast<double>(periods[site]);
  }
  return value;
}

/// A random problem for several agents, who may wait anywhere and need visit nothing.
inline service::ServiceProblem random_team_problem(Random& random, int sites, int agents) {
  service::ServiceProblem problem = random_problem(random, sites, 14);
  problem.agents = agents;
  problem.waits.assign(problem.waits.size(), true);
  for (service::Site& site : problem.sites) site.required = false;
  return problem;
}

/// A random walk, from the first site that it comes to twice.
inline service::Schedule random_loop(Random& random, const service::ServiceProblem& problem) {
  service::Schedule walk{{random.below(problem.size()), 0}};
  for (;;) {
    const int next = random.below(problem.size());
    if (!problem.has_move(walk.back().site, next)) continue;
    walk.back().wait = random.below(3);
    const auto before = std::ranges::find(walk, next, &service::Stop::site);
    if (before != walk.end() && random.chance(0.5)) return {before, walk.end()};
    walk.push_back({next, 0});
  }
}

/// Random loops, which wait for the longest of them.
inline service::JointSchedule random_joint_schedule(Random& random,
                                                    const service::ServiceProblem& problem) {
  service::JointSchedule joint;
  Time period = 0;
  for (int agent = 0; agent < problem.agents; ++agent) {
    joint.push_back({random_loop(random, problem), random.below(20)});
    period = std::max(period, service::score(problem, joint.back().stops).period);
  }
  for (service::TimedSchedule& agent : joint)
    agent.stops.back().wait += period - service::score(problem, agent.stops).period;
  return joint;
}

}  // namespace rondo::test
