#include <fstream>
#include <sstream>

#include "core/repair/generate.h"
#include "tests/support/command.h"

namespace rondo::test {
namespace {

using namespace repair;

class Cluster : public Command {
 protected:
#ifdef RONDO_MPIEXEC
  void on_ranks(int ranks) {
    // Looking for a network takes Open MPI over a second, and these ranks share one machine.
    launcher = {RONDO_MPIEXEC,
                "--allow-run-as-root",
                "--oversubscribe",
                "--mca",
                "pml",
                "ob1",
                "--mca",
                "btl",
                "self,vader",
                "-n",
                std::to_string(ranks)};
  }
#else
  void SetUp() override { GTEST_SKIP() << "this build has no MPI"; }
  void on_ranks(int /*ranks*/) {}
#endif

  Json result_of(const Words& words, int ranks) {
    on_ranks(ranks);
    const Outcome outcome = run(words);
    EXPECT_EQ(outcome.code, 0) << outcome.errors;
    return outcome.json();
  }
};

std::vector<pid_t> children_of(pid_t parent) {
  std::vector<pid_t> children;
  for (const auto& entry : fs::directory_iterator("/proc")) {
    std::ifstream status(entry.path() / "stat");
    pid_t process = 0;
    pid_t its_parent = 0;
    std::string word;
    if (status >> process >> word >> word >> its_parent && its_parent == parent)
      children.push_back(process);
  }
  return children;
}

TEST_F(Cluster, OneProcessDoesNotLoadMpi) {
  launcher = {"/usr/bin/env", "LD_DEBUG=files"};
  std::istringstream loading(run(train_into("run")).errors);
  int libraries = 0;
  for (std::string line; std::getline(loading, line);) {
    if (line.find(" by " RONDO_PROGRAM) == std::string::npos) continue;
    ++libraries;
    EXPECT_EQ(line.find("libmpi"), std::string::npos) << line;
    EXPECT_EQ(line.find("librondo_mpi"), std::string::npos) << line;
  }
  EXPECT_GT(libraries, 0);
}

TEST_F(Cluster, IslandsPoolTheirRestartsAndRepeatExactly) {
  const auto sampling = [&](const std::string& folder, int seed) {
    Words words = train_into(folder);
    words.insert(words.end(), {"--set", "search.enabled=false", "--seed", std::to_string(seed)});
    return words;
  };
  int gains = 0;
  for (int seed = 0; seed < 3; ++seed) {
    const Json alone = result_of(sampling("one" + std::to_string(seed), seed), 1);
    const Json together = result_of(sampling("two" + std::to_string(seed), seed), 2);
    EXPECT_GE(together["value"], alone["value"]);
    gains +=
        together["value"] > alone["value"] || together["strategy_value"] > alone["strategy_value"]
            ? 1
            : 0;
  }
  EXPECT_GT(gains, 0);
  EXPECT_EQ(result_of(train_into("first"), 2)["schedule"],
            result_of(train_into("again"), 2)["schedule"]);
}

TEST_F(Cluster, ResumesOnOtherRanksAfterOneIsKilled) {
  on_ranks(2);
  Words words = train_into("run");
  words.insert(words.end(), {"--set", "training.restarts=1000"});
  const pid_t launched = start(words);
  wait_for_work_in("run");
  const std::vector<pid_t> ranks = children_of(launched);
  EXPECT_EQ(ranks.size(), 2);
  kill(ranks.empty() ? launched : ranks.back(), SIGKILL);
  EXPECT_NE(finish(launched).code, 0);
  double value = best_result(scratch / "run")["value"];
  for (const int count : {3, 1}) {
    const Json result = result_of({"resume", "run", "--json", "--time-limit", "2s"}, count);
    EXPECT_GE(result["value"], std::exchange(value, result["value"]));
  }
}

TEST_F(Cluster, PpoLearnsFromEveryRanksExperience) {
  scratch.write("fleet.yaml", fleet_config(4, 1, 1));
  const Words words{"train", "fleet.yaml",      "--json", "--set", "training.steps=3",
                    "--set", "ppo.rollout=4000"};
  const double alone = result_of(words, 1)["training"]["simulated_steps"];
  EXPECT_GT(result_of(words, 2)["training"]["simulated_steps"], 1.5 * alone);
  EXPECT_GT(
      result_of({"resume", "runs/fleet", "--json", "--time-limit", "4s"}, 2)["training"]["updates"],
      3);
}

struct ClusterCase {
  std::string name;
  std::string config;
  Words overrides;
};

class ClusterTask : public Cluster, public ::testing::WithParamInterface<ClusterCase> {
 protected:
  Json on_two_ranks(Words words, const Words& overrides) {
    words.insert(words.end(), {"--json", "--threads", "1", "--device", "cpu"});
    for (const std::string& change : overrides) words.insert(words.end(), {"--set", change});
    Json result = result_of(words, 2);
    result.erase("run");
    return result;
  }
};

TEST_P(ClusterTask, RepeatsExactlyAndGoesOnByTheClock) {
  const std::string config = fs::path(RONDO_SOURCE) / "configs" / GetParam().config;
  const Json first = on_two_ranks({"train", config, "--out", "first"}, GetParam().overrides);
  EXPECT_EQ(first["stopped"], "finished");
  EXPECT_EQ(on_two_ranks({"train", config, "--out", "again"}, GetParam().overrides), first);

  const Json later = on_two_ranks({"resume", "first", "--time-limit", "1.5s"}, {});
  EXPECT_EQ(later["stopped"], "time limit");
  // A fleet's value is the mean of as many simulations as there was time for.
  if (first.contains("training")) {
    EXPECT_GE(later["training"]["updates"], first["training"]["updates"]);
  } else {
    EXPECT_GE(later["value"], first["value"]);
    EXPECT_LE(later["value"], later["bound"]);
    EXPECT_LE(later["bound"], first["bound"]);
  }
}

Words short_search(Words more = {}) {
  more.insert(more.end(), {"training={steps: 2, restarts: 1}", "search.effort=0.1"});
  return more;
}

Words short_ppo(Words more = {}) {
  more.insert(more.end(),
              {"training={steps: 2}", "ppo.rollout=2000", "horizon=40", "baselines.enabled=false"});
  return more;
}

INSTANTIATE_TEST_SUITE_P(
    EveryTask, ClusterTask,
    ::testing::Values(ClusterCase{"Round", "vending.yaml", short_search()},
                      ClusterCase{"Agents", "vending.yaml", short_search({"agents=2"})},
                      ClusterCase{"Patrol", "museum.yaml", {"training={steps: 2, restarts: 1}"}},
                      ClusterCase{"Rota", "coolers.yaml", short_search()},
                      ClusterCase{"Fleet", "robots.yaml", short_ppo()},
                      ClusterCase{"FleetWithoutAPrior", "robots.yaml",
                                  short_ppo({"agent.prior=none"})},
                      ClusterCase{"RangeOfFleets", "meta.yaml", short_ppo()}),
    [](const auto& given) { return given.param.name; });

TEST_F(Cluster, PlansARotaAndTellsAnErrorOnce) {
  const std::string config = fs::path(RONDO_SOURCE) / "configs/coolers.yaml";
  const Words words{"train", config, "--out", "rota", "--json", "--time-limit", "2s"};
  EXPECT_GT(result_of(words, 2)["value"], 0);
  EXPECT_EQ(run(words).code, 2);
  const Outcome refused = run({"train", "missing.yaml"});
  EXPECT_EQ(refused.code, 2);
  EXPECT_TRUE(refused.says("error: missing.yaml"));
  EXPECT_EQ(refused.errors.find("error: "), refused.errors.rfind("error: "));
}

}  // namespace
}  // namespace rondo::test
