#include "tests/support/agents.h"

#include <fmt/format.h>

#include "core/service/agents/convoy.h"
#include "core/service/agents/districts.h"
#include "core/service/agents/joint_report.h"
#include "core/service/bound/bound.h"
#include "core/service/bound/flow_bound.h"
#include "core/service/read/read_plan.h"

namespace rondo::test {
namespace {

using namespace service;

TEST(JointScorer, AgreesWithMergingTheMomentsOfEachSite) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const ServiceProblem problem = random_team_problem(random, 2 + trial % 5, 2 + trial % 3);
    const CycleResult result = joint_report(problem, random_joint_schedule(random, problem));
    EXPECT_NEAR(result.value, merged_value(problem, result.agents), 1e-9) << trial;
  }
}

TEST(Convoy, IsWorthToASingleAgentWhatItIsToItsAgents) {
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const int agents = 2 + trial % 3;
    const ServiceProblem problem = random_team_problem(random, 2 + trial % 5, agents);
    Schedule cycle = random_loop(random, problem);
    // Only then can the agents be spaced evenly in whole units.
    cycle.back().wait += agents - score(problem, cycle).period % agents;
    const CycleResult result = joint_report(problem, spaced_out(problem, cycle, agents));
    EXPECT_NEAR(score(as_convoy(problem, agents), cycle).value,
                merged_value(problem, result.agents), 1e-9)
        << trial;
  }
}

TEST(Bounds, HoldForSeveralAgents) {
  Random random(3);
  for (int trial = 0; trial < 30; ++trial) {
    const ServiceProblem problem = random_team_problem(random, 2 + trial % 3, 2 + trial % 2);
    const double plain = upper_bound(problem).value;
    FlowBound flow(problem);
    for (int round = 0; round < 10; ++round) flow.advance(plain);
    JointScorer scorer(problem);
    double best = -std::numeric_limits<double>::infinity();
    for (int draw = 0; draw < 2000; ++draw)
      best = std::max(best, scorer(random_joint_schedule(random, problem)).value);
    EXPECT_LE(best, std::min(plain, flow.value()) + 1e-9) << trial;
  }
}

TEST(Districts, GiveEachFarTownItsOwnAgents) {
  std::string yaml = "agents: 3\ntravel: {metric: euclidean}\nsites:\n";
  for (int site = 0; site < 12; ++site) {
    yaml += fmt::format("  - {{x: {}, y: {}, every: 40}}\n",
                        site < 8 ? site / 2 * 10 : 9000 + site / 2 * 10, site % 2 * 10);
  }
  std::vector<District> districts = find_districts(problem_from(yaml));
  std::ranges::sort(districts, {}, &District::sites);
  EXPECT_EQ(districts,
            (std::vector<District>{{{0, 1, 2, 3, 4, 5, 6, 7}, 2, 2}, {{8, 9, 10, 11}, 1, 1}}));
}

TEST(TeamPlans, AreRefusedByTheRuleThatTheyBreak) {
  const ServiceProblem problem = problem_from(
      "agents: 2\ntravel: {metric: manhattan}\nsites:\n"
      "  - {id: dock, x: 0, y: 0, max_gap: 6, each_agent: true}\n"
      "  - {id: a, x: 1, y: 0, every: 4}\n  - {id: b, x: 2, y: 0, every: 4}\n");
  const auto read = [&](const std::string& rows) {
    read_plan({"team.csv", "agent,site,time,period\n0,dock,0,4\n0,a,1,4\n" + rows}, problem);
  };
  EXPECT_NO_THROW(read("1,dock,0,4\n1,b,2,4\n"));
  EXPECT_TRUE(refuses([&] { read("1,a,0,4\n1,b,2,4\n"); }, {"team.csv:4", "for each agent"}));
  EXPECT_TRUE(refuses([&] { read("1,dock,0,5\n1,b,2,5\n"); }, {"team.csv", "same period"}));
  EXPECT_TRUE(refuses([&] { read("1,dock,0,4\n1,b,2,4\n2,dock,1,4\n2,b,3,4\n"); }, {"allows 2"}));
  // Together they come to the dock every 4 units, but each battery has to last 8.
  const std::string late = "agent,site,time,period\n0,dock,0,8\n0,a,1,8\n1,dock,4,8\n1,b,6,8\n";
  EXPECT_TRUE(
      refuses([&] { read_plan({"team.csv", late}, problem); }, {"gap of 8", "max_gap is 6"}));
}

}  // namespace
}  // namespace rondo::test
