#include "tests/support/agents.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tests/support/runs.h"
#include "tools/export/typed_export.h"
#include "training/api/typed_api.h"

namespace rondo::test {
namespace {

class Agents : public ::testing::Test {
 protected:
  service::CycleResult trained(const std::string& yaml, const std::string& folder = "run",
                               const std::filesystem::path& from = {}) {
    return std::get<service::CycleResult>(
        api::train(scratch.write("plan.yaml", yaml),
                   {.overrides = briefly, .device = "cpu", .out = scratch / folder, .from = from}));
  }

  /// Eight sites on the rim of a rectangle, whose shortest tour takes 80. The first has `more`
  /// keys.
  static std::string rim(int left, int every, const std::string& more = "") {
    std::string yaml;
    for (int site = 0; site < 8; ++site) {
      yaml += fmt::format("  - {{id: s{0}-{1}, x: {2}, y: {3}, every: {4}, pays: {4}{5}}}\n", left,
                          site, left + site / 2 * 10, site % 2 * 10, every, site == 0 ? more : "");
    }
    return yaml;
  }
  static std::string team(int agents, const std::string& sites) {
    return fmt::format(
        "problem: service\nunit: minute\nagents: {}\ntravel: {{metric: euclidean}}\nsites:\n{}",
        agents, sites);
  }

  std::vector<std::string> briefly{"training={steps: 4, restarts: 2}", "search.effort=0.1"};
  Scratch scratch;
};

TEST_F(Agents, ReportTheTrueValueUnderTheirBoundAndBeatRandomTeams) {
  Random random(1);
  for (int trial = 0; trial < 8; ++trial) {
    const service::ServiceProblem problem =
        random_team_problem(random, 3 + trial % 4, 2 + trial % 2);
    const service::CycleResult result =
        api::train(problem, {.overrides = briefly, .device = "cpu"});
    EXPECT_NEAR(result.value, merged_value(problem, result.agents), 1e-9) << trial;
    EXPECT_LE(result.value, result.bound.value_or(-1e9)) << trial;
    service::JointScorer scorer(problem);
    for (int draw = 0; draw < 10; ++draw)
      EXPECT_GE(result.value, scorer(random_joint_schedule(random, problem)).value - 1e-9) << trial;
  }
}

TEST_F(Agents, ShareOneTownAndLeaveTheOtherToTheThird) {
  const service::CycleResult result = trained(team(3, rim(0, 40) + rim(5000, 80)));
  EXPECT_NEAR(result.value, 16, 1e-9);
  EXPECT_EQ(result.gap(), 0);
  EXPECT_EQ(result.agents.size(), 3);
}

// What each town earns cancels the neglect of the other, so its own value is 0.
TEST_F(Agents, WaitWhereTheyCanThoughAValueCancelsOut) {
  std::string sites;
  for (const int x : {0, 4, 40, 44}) sites += fmt::format("  - {{x: {}, y: 0, every: 10}}\n", x);
  const service::CycleResult result = trained(team(2, sites));
  ASSERT_EQ(result.agents.size(), 2);
  for (const auto& agent : result.agents) EXPECT_EQ(agent.period, 10);
}

TEST_F(Agents, EachComeBackToTheDockInTime) {
  const service::CycleResult result =
      trained(team(2, rim(0, 40, ", max_gap: 70, each_agent: true")));
  ASSERT_FALSE(result.agents.empty());
  for (const auto& [period, visits, km] : result.agents) {
    std::vector<Time> times;
    for (const service::Visit& visit : visits) {
      if (visit.site == "s0-0") times.push_back(visit.time);
    }
    ASSERT_FALSE(times.empty());
    Time previous = times.back() - period;
    for (const Time time : times) EXPECT_LE(time - std::exchange(previous, time), 70);
  }
}

TEST_F(Agents, EndAlikeAfterAnyInterruptionAndOnAnyThreads) {
  trained(team(3, rim(0, 30) + rim(60, 90)));
  const Json unbroken = best_result(scratch / "run");
  for (const int units : {1, 9, 40, 90}) {
    const std::filesystem::path broken = scratch / std::to_string(units);
    EXPECT_EQ(
        train_for_units(Config::load(scratch / "plan.yaml", briefly), broken, units)["stopped"],
        "interrupted");
    EXPECT_EQ(without_run(resume(broken, {.device = "cpu", .threads = 1 + units % 2})), unbroken)
        << units;
  }
}

TEST_F(Agents, AreExportedScoredAgainAndStartedFrom) {
  const std::string yaml = team(3, rim(0, 30) + rim(60, 90));
  const service::CycleResult result = trained(yaml);
  for (const auto& [name, format] :
       {std::pair{"team.csv", api::Format::kCsv}, {"team.json", api::Format::kJson}}) {
    const InputFile file{name, api::export_run(result.run, format)};
    EXPECT_NEAR(base_of(api::evaluate(scratch / "plan.yaml", file)).value, result.value, 1e-12);
  }
  const std::string calendar = api::export_run(result.run, api::Format::kIcs, {.crew = "1"});
  EXPECT_NE(calendar.find("agent 1"), std::string::npos);
  EXPECT_EQ(calendar.find("agent 0"), std::string::npos);
  EXPECT_NE(api::export_run(result.run, api::Format::kHtml).find("by 3 agents"), std::string::npos);
  briefly = {"training={steps: 1, restarts: 1}", "search.enabled=false"};
  EXPECT_GE(trained(yaml, "again", result.run).value, result.value - 1e-9);
}

}  // namespace
}  // namespace rondo::test
