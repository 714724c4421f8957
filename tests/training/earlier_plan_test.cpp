#include <sstream>

#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "tools/export/export.h"

namespace rondo::test {
namespace {

namespace fs = std::filesystem;

class StartingFromAPlan : public ::testing::Test {
 protected:
  StartingFromAPlan() {
    Random random(1);
    sites = scattered_config(random, 14, [](int site) { return 120 + 60 * (site % 5); });
    config = scratch.write("sites.yaml", sites);
  }

  /// A run far too short to find much by itself.
  Json briefly(const std::string& name, const fs::path& from, int steps = 1) {
    return train(config, {.out = scratch / name,
                          .overrides = {"training.steps=" + std::to_string(steps),
                                        "training.restarts=1", "search.enabled=false"},
                          .device = "cpu",
                          .progress = Progress(notes, false),
                          .from = from});
  }

  Json searched() {
    return train(config, {.out = scratch / "earlier",
                          .overrides = {"training.steps=2", "training.restarts=1"},
                          .device = "cpu"});
  }

  Scratch scratch;
  std::string sites;
  fs::path config;
  std::ostringstream notes;
};

TEST_F(StartingFromAPlan, IsNeverWorseThanItsRunOrItsSchedule) {
  const double earlier = searched()["value"];
  ASSERT_LT(briefly("afresh", {})["value"], earlier);
  const fs::path run = scratch / "earlier";
  for (const fs::path& from :
       {run, run / "result.json", scratch.write("plan.csv", export_run(run, "csv"))}) {
    EXPECT_GE(briefly("from-" + from.filename().string(), from)["value"], earlier) << from;
  }
}

TEST_F(StartingFromAPlan, KeepsTheWaitsOfASchedule) {
  config = scratch.write("windows.yaml",
                         "problem: service\ntravel: {matrix: [[0, 5], [6, 0]]}\nsites: [{id: a, "
                         "payoff: {from: 4000, to: 4000}}, {id: b, visit_cost: 0.5}]");
  const auto plan = scratch.write("plan.json", "{schedule: {period: 4000, visits: [a, b]}}");
  EXPECT_EQ(briefly("run", plan)["value"], 0.5 / 4000);
}

TEST_F(StartingFromAPlan, SkipsTheSitesThatHaveGoneAndAddsTheNewOnes) {
  const auto plan = scratch.write("plan.json", "{schedule: {visits: [1, closed, 2, 3]}}");
  config = scratch.write("sites.yaml", sites + "  - {id: dock, x: 50, y: 50, max_gap: 150}\n");
  const Json result = briefly("run", plan);
  EXPECT_EQ(evaluate(config, scratch / "run/result.json")["value"], result["value"]);
  EXPECT_NE(notes.str().find("visits 1 site (\"closed\")"), std::string::npos);
  EXPECT_NE(notes.str().find("lacks 12 sites"), std::string::npos);
  const auto foreign = scratch.write("foreign.json", "{schedule: {visits: [x, y]}}");
  EXPECT_TRUE(refuses([&] { briefly("other", foreign); }, {"foreign.json", "none of"}));
}

TEST_F(StartingFromAPlan, BeginsARestartAtAStrategyWithItsMemory) {
  // Counting to nine is worth 1.9, and no strategy without memory has more than 1.307.
  config = scratch.write("figure1.yaml", kFigure1);
  Json moves = {{{"from", "u"}, {"to", "v"}, {"probability", 1}},
                {{"from", "v"}, {"from_memory", 8}, {"to", "u"}, {"probability", 1}}};
  for (int count = 0; count < 8; ++count) {
    moves.push_back({{"from", "v"},
                     {"from_memory", count},
                     {"to", "v"},
                     {"to_memory", count + 1},
                     {"probability", 1}});
  }
  const auto plan = scratch.write("plan.json", Json{{"strategy", {{"moves", moves}}}}.dump());
  EXPECT_NEAR(briefly("run", plan)["strategy_value"], 1.9, 1e-5);
}

TEST_F(StartingFromAPlan, ResumesAlikeAfterThePlanIsGone) {
  briefly("earlier", {}, 5);
  const auto plan = scratch.write("plan.json", best_strategy(scratch / "earlier").dump());
  const Json unbroken = without_run(briefly("unbroken", plan, 4));
  train_for_units(Config::load(config, {"training.steps=4", "training.restarts=1",
                                        "search.enabled=false", "from=plan.json"}),
                  scratch / "cut", 2);
  fs::remove(plan);
  EXPECT_EQ(without_run(resume(scratch / "cut", {.device = "cpu"})), unbroken);
}

}  // namespace
}  // namespace rondo::test
