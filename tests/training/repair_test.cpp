#include <sstream>

#include "core/repair/generate.h"
#include "tests/support/fleets.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "tools/export/typed_export.h"
#include "training/tasks/repair/advantages.h"

namespace rondo::test {
namespace {

using namespace repair;

namespace fs = std::filesystem;

TEST(Advantages, RunFromOneStepErrorsToWholeReturns) {
  const std::vector<float> values{2, 1.5, 0.25};
  const std::vector<float> survived{1, 0.5, 0.5};
  EXPECT_EQ(estimate_advantages(values, survived, 0), (std::vector<float>{0.5, -0.875, 0.25}));
  // The returns are 1.75, 0.75 and 0.5.
  EXPECT_EQ(estimate_advantages(values, survived, 1), (std::vector<float>{-0.25, -0.75, 0.25}));
}

class Repair : public ::testing::Test {
 protected:
  Json trained(const std::string& run, const std::vector<std::string>& more = {}, int threads = 0) {
    Options options{
        .out = scratch / run, .overrides = short_run, .device = "cpu", .threads = threads};
    options.overrides.insert(options.overrides.end(), more.begin(), more.end());
    return without_run(train(config, options));
  }

  std::vector<Json> answers(const std::string& run, const std::string& lines) {
    std::istringstream in(lines);
    std::stringstream out;
    act(scratch / run, in, out);
    std::vector<Json> found;
    for (std::string line; std::getline(out, line);) found.push_back(Json::parse(line));
    return found;
  }

  Scratch scratch;
  fs::path config = scratch.write("fleet.yaml", fleet_config(2, 1, 3));
  std::vector<std::string> short_run = {"horizon=40", "budget=2", "training.steps=12",
                                        "ppo.rollout=100000"};
};

TEST_F(Repair, EndsAlikeOnAnyThreadsAndAfterAnyInterruption) {
  config = scratch.write("five.yaml", fleet_config(5, 2, 3));
  short_run[1] = "budget=7";
  const Json unbroken = trained("unbroken", {}, 1);
  const int units = metrics_of(scratch / "unbroken").back()["unit"];
  for (const int cut : {3, units - 5}) {
    const fs::path run = scratch / fmt::format("cut{}", cut);
    EXPECT_EQ(train_for_units(Config::load(config, short_run), run, cut)["stopped"], "interrupted");
    EXPECT_EQ(without_run(resume(run, {.device = "cpu", .threads = 3})), unbroken);
    EXPECT_EQ(metrics_of(run), metrics_of(scratch / "unbroken"));
  }
}

TEST_F(Repair, ComesNearTheOptimumAndPassesTheRuleThatItStartsFrom) {
  config = scratch.write(
      "quick.yaml", "{problem: repair, assets: [{shape: 3, scale: 22}, {shape: 1.4, scale: 20}]}");
  short_run = {"horizon=30", "budget=6", "training.steps=40", "ppo.rollout=400000",
               "baselines.plain_share=0.1"};
  const Json result = trained("run");
  const double optimum = solve(config, {.overrides = short_run})["value"];
  EXPECT_GT(result["value"], 0.985 * optimum);
  EXPECT_LT(result["value"], optimum + 4 * result.value("standard_error", 0.0));
  const Json& rule = result["baselines"]["riskiest_first"];
  EXPECT_GT(rule["lead"], 3 * rule.value("lead_error", 0.0));
  EXPECT_GT(result["baselines"]["plain_ppo"]["value"], result["baselines"]["no_repairs"]["value"]);
  EXPECT_EQ(result["beaten_by"], Json::array());
  EXPECT_EQ(api::summary_text(from_json<Result>(result)).find("untrained"), std::string::npos);

  short_run[2] = "training.steps=0";
  const Json warm = train(
      config,
      {.out = scratch / "warm", .overrides = short_run, .device = "cpu", .from = scratch / "run"});
  EXPECT_EQ(warm["training"]["untrained"], false);
  EXPECT_GT(warm["baselines"]["riskiest_first"]["lead"], 0);
  fs::remove_all(scratch / "run");
  EXPECT_EQ(resume(scratch / "warm", {.overrides = {"training.steps=1"}})["training"]["updates"],
            1);
}

TEST_F(Repair, SaysWhenTheAgentIsStillTheRule) {
  const Json result = trained("run", {"training.steps=0"});
  EXPECT_EQ(result["value"], result["baselines"]["riskiest_first"]["value"]);
  EXPECT_NE(api::summary_text(from_json<Result>(result)).find("still the untrained rule"),
            std::string::npos);
}

TEST_F(Repair, KeepsItsExamsWhenItIsResumedWithAnotherSeed) {
  const Json first = trained("run", {"training.seed=4"});
  for (const int seed : {5, 6}) {
    fs::remove(scratch / "run/result.json");
    EXPECT_EQ(without_run(resume(scratch / "run", {.seed = seed})), first);
  }
}

TEST_F(Repair, AnswersEachLineAndGoesOnAfterBadOnes) {
  trained("train");
  solve(config, {.out = scratch / "solve", .overrides = short_run});
  for (const char* run : {"train", "solve"}) {
    const std::vector<Json> found = answers(run, R"({"step": 3, "budget": 2, "conditions": [100, 1]}
nonsense

{"step": 3, "budget": 2, "conditions": [100]}
{"step": 3, "budget": 2, "conditions": [100, 101]}
{"step": 40, "budget": 2, "conditions": [100, 100]}
{"step": 3, "budget": 0.9, "conditions": [1, 1]}
{"step": 0, "budget": 2, "conditions": [100, 99.5]}
{"step": 0, "budget": 1e9, "conditions": [0, 90]})");
    ASSERT_EQ(found.size(), 8);
    EXPECT_EQ(found[0]["repair"], Json({"robot2"}));
    const std::vector<std::string> causes{"line 2: this is not valid JSON", "2 conditions",
                                          "conditions[1] is 101", "step is 40"};
    for (size_t at = 0; at < causes.size(); ++at)
      EXPECT_NE(found[at + 1].value("error", "").find(causes[at]), std::string::npos)
          << found[at + 1];
    EXPECT_EQ(found[5]["repair"], Json::array());
    EXPECT_EQ(found[6]["repair"], Json::array());
    EXPECT_EQ(found[7]["repair"], Json({"robot1"}));
  }
}

TEST_F(Repair, StillOpensARunOfFormat1) {
  const fs::path run = scratch.copy_of_sample("repair-format-1");
  const Json stored = best_result(run);
  fs::remove(run / "result.json");
  const Json rebuilt = best_result(run);
  EXPECT_EQ(rebuilt["groups"], stored["groups"]);
  EXPECT_NEAR(rebuilt["value"], stored["value"], 5 * rebuilt.value("standard_error", 0.0));
  EXPECT_EQ(resume(run, {.overrides = {"training.steps=21"}})["training"]["updates"], 21);
}

}  // namespace
}  // namespace rondo::test
