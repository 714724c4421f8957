#include <fstream>
#include <sstream>

#include "core/io/files.h"
#include "core/service/model/generate.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "training/api/api.h"

namespace rondo::test {
namespace {

using namespace service;

namespace fs = std::filesystem;

const std::vector<std::string> kShortRun = {"training.steps=6", "training.restarts=3",
                                            "search.effort=0.2"};

Json train_and_interrupt(const fs::path& config, const fs::path& run, int units) {
  return train_for_units(Config::load(config, kShortRun), run, units);
}

class Training : public ::testing::Test {
 protected:
  Json trained(const std::string& name, const std::vector<std::string>& overrides = kShortRun,
               int threads = 0) {
    return train(
        config,
        {.out = scratch / name, .overrides = overrides, .device = "cpu", .threads = threads});
  }

  Scratch scratch;
  fs::path config = scratch.write("grid.yaml", grid_config(2, 1));
};

TEST_F(Training, ReachesBothValuesOfThePapersFigure1) {
  config = scratch.write("figure1.yaml", kFigure1);
  const Json result = trained("run", {"search.enabled=false"});
  EXPECT_NEAR(result["strategy_value"], 1.307, 1e-3);
  EXPECT_DOUBLE_EQ(result["value"], 1.9);
  EXPECT_EQ(result["sampled_value"], result["value"]);
}

TEST_F(Training, DependsOnTheSeedAndNotOnTheThreads) {
  const Json alone = without_run(trained("one", kShortRun, 1));
  EXPECT_EQ(without_run(trained("three", kShortRun, 3)), alone);
  std::vector<std::string> reseeded = kShortRun;
  reseeded.emplace_back("training.seed=5");
  EXPECT_NE(trained("other", reseeded)["strategy_value"], alone["strategy_value"]);
}

TEST_F(Training, EndsTheSameWhereverItIsInterrupted) {
  const Json unbroken = without_run(trained("unbroken"));
  for (const int units : {1, 6, 7, 30}) {
    const fs::path run = scratch / ("cut" + std::to_string(units));
    EXPECT_EQ(train_and_interrupt(config, run, units)["stopped"], "interrupted");
    EXPECT_EQ(without_run(resume(run, {.device = "cpu"})), unbroken) << units;
    EXPECT_EQ(metrics_of(run), metrics_of(scratch / "unbroken"));
  }
}

TEST_F(Training, TightensTheBoundBesideTheSearchAndResumesIt) {
  Random random(1);
  config = scratch.write("scarce.yaml",
                         scattered_config(random, 20, [](int site) { return 100 + 20 * site; }));
  std::vector<std::string> brief = {"training.steps=2", "training.restarts=1", "training.memory=1",
                                    "search.effort=0.2"};
  const Json unbroken = without_run(trained("unbroken", brief));
  EXPECT_GE(unbroken["bound"], unbroken["value"]);
  const Json cut = train_for_units(Config::load(config, brief), scratch / "cut", 5);
  EXPECT_GT(cut["bound"], unbroken["bound"]);
  EXPECT_EQ(without_run(resume(scratch / "cut", {.device = "cpu"})), unbroken);
  brief.emplace_back("search.enabled=false");
  EXPECT_LT(cut["bound"], trained("plain", brief)["bound"]);
}

TEST_F(Training, EndsTheSameAfterItsNewestCheckpointIsLost) {
  const Json unbroken = without_run(trained("unbroken"));
  train_and_interrupt(config, scratch / "cut", 9);
  scratch.write("cut/checkpoints/00000002.ckpt", "");
  EXPECT_EQ(without_run(resume(scratch / "cut", {.device = "cpu"})), unbroken);
  EXPECT_EQ(metrics_of(scratch / "cut"), metrics_of(scratch / "unbroken"));
}

TEST_F(Training, GoesOnAfterItsFolderIsMovedAndItsInputsAreGone) {
  scratch.write("sites.csv", "x,y,every\n0,0,30\n3,4,30\n9,9,90\n");
  config = scratch.write("table.yaml",
                         "problem: service\nsites: {file: sites.csv}\ntravel: {metric: euclidean}");
  const Json first = trained("run");
  fs::remove(config);
  fs::remove(scratch / "sites.csv");
  fs::rename(scratch / "run", scratch / "moved");
  EXPECT_EQ(best_result(scratch / "moved"), without_run(first));
  const size_t logged = metrics_of(scratch / "moved").size();
  EXPECT_EQ(without_run(resume(scratch / "moved")), without_run(first));
  EXPECT_EQ(metrics_of(scratch / "moved").size(), logged);
  EXPECT_GE(resume(scratch / "moved", {.overrides = {"training.restarts=5"}})["value"],
            first["value"]);
  EXPECT_GT(metrics_of(scratch / "moved").size(), logged);
}

TEST_F(Training, GoesOnUntilANewTimeLimit) {
  trained("run");
  const size_t logged = metrics_of(scratch / "run").size();
  EXPECT_EQ(resume(scratch / "run", {.time_limit = "2s"})["stopped"], "time limit");
  const size_t extended = metrics_of(scratch / "run").size();
  EXPECT_GT(extended, logged);
  resume(scratch / "run");
  EXPECT_EQ(metrics_of(scratch / "run").size(), extended);
}

TEST_F(Training, RefusesToResumeIntoAnotherProblem) {
  trained("run");
  EXPECT_TRUE(refuses([&] { resume(scratch / "run", {.overrides = {"wait_cost=1"}}); },
                      {"wait_cost", "afresh"}));
  EXPECT_TRUE(refuses([&] { resume(scratch / "run", {.overrides = {"training.memory=2"}}); },
                      {"training.memory"}));
  EXPECT_EQ(resume(scratch / "run")["stopped"], "finished");
}

TEST_F(Training, RefusesWhatWouldNotFitInMemoryBeforeItMakesAFolder) {
  config = scratch.write("large.yaml", grid_config(35, 1));
  EXPECT_TRUE(refuses([&] { trained("run", {"training.memory=64", "training.candidates=all"}); },
                      {"GB", "training.memory"}));
  EXPECT_FALSE(fs::exists(scratch / "run"));
}

TEST_F(Training, PicksTheBestRegionAndCountsTheSitesOutsideIt) {
  config = scratch.write("regions.yaml",
                         "problem: service\nsites: [{id: a, every: 2, pays: 2}, {id: b, every: 2, "
                         "pays: 6}, {id: c, every: 4}]\n"
                         "travel: {edges: [[a, a, 1], [a, b, 1], [b, b, 1], [b, c, 1]]}");
  const Json result = trained("run");
  EXPECT_EQ(result["value"], 3 - 1 - 0.25);
  EXPECT_EQ(result["gap"], 0);
  EXPECT_EQ(result["summary"]["left_out"], Json({"a", "c"}));
  EXPECT_EQ(solve(config)["value"], result["value"]);
}

TEST_F(Training, StillOpensARunOfFormat1) {
  const fs::path run = scratch.copy_of_sample("run-format-1");
  const Json stored = best_result(run);
  fs::remove(run / "result.json");
  const Json rebuilt = best_result(run);
  // The kilometres are all that this format lacks.
  for (const Json& change : Json::diff(stored["schedule"], rebuilt["schedule"])) {
    EXPECT_EQ(change["op"], "add") << change;
    EXPECT_TRUE(change["path"].get<std::string>().ends_with("/km")) << change;
  }
  EXPECT_NEAR(rebuilt["strategy_value"], stored["strategy_value"], 1e-9);
  const Json resumed = resume(run, {.overrides = {"training.restarts=4", "search.effort=0.1"}});
  EXPECT_EQ(resumed["stopped"], "finished");
  EXPECT_GE(resumed["value"], stored["value"]);
}

}  // namespace
}  // namespace rondo::test
