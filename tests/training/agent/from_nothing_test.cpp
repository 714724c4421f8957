#include <nlohmann/json.hpp>
#include <sstream>

#include "rondo/api.h"
#include "tests/support/support.h"
#include "tests/support/ticking_clock.h"

// The paper's method: an agent without a prior, groups with their own budgets, and meta-training.
namespace rondo::test {
namespace {

class FromNothing : public ::testing::Test {
 protected:
  using Keys = std::vector<std::string>;

  repair::RepairResult trained(const std::string& name, int updates, Keys keys,
                               const std::string& from = "", int threads = 0) {
    keys.insert(keys.begin(), {"ppo.rollout=200000", "baselines.plain_share=0"});
    const api::RunSettings settings{
        .steps = updates,
        .overrides = keys,
        .device = "cpu",
        .out = scratch / name,
        .from = from.empty() ? std::filesystem::path() : scratch / from};
    return std::get<repair::RepairResult>(api::train(config, settings, {.threads = threads}));
  }

  std::vector<Json> answers(const std::string& run, const std::string& lines) {
    std::istringstream in(lines);
    std::stringstream out;
    api::act(scratch / run, in, out);
    std::vector<Json> found;
    for (std::string line; std::getline(out, line);) found.push_back(Json::parse(line));
    return found;
  }

  static double value_of(const repair::RepairResult& result, const std::string& baseline) {
    return find_named(result.baselines, baseline)->value;
  }

  Scratch scratch;
  std::filesystem::path config = scratch.write("fleet.yaml",
                                               "{problem: repair, horizon: 30, budget: 6, assets: "
                                               "[{shape: 3, scale: 22}, {shape: 1.4, scale: 20}]}");
};

TEST_F(FromNothing, LearnsNearlyTheOptimum) {
  const double optimum = base_of(api::solve(config)).value;
  const repair::RepairResult blank = trained("blank", 0, {"agent.prior=none"});
  EXPECT_EQ(blank.value, value_of(blank, "no_repairs"));
  EXPECT_NE(api::summary_text(blank).find("learned nothing yet"), std::string::npos);
  const repair::RepairResult result = trained("run", 40, {"agent.prior=none"});
  EXPECT_GT(result.value, 0.96 * optimum);
  EXPECT_GE(result.bound, optimum);
  EXPECT_GT(trained("shaped", 40, {"agent={prior: none, reward: paper}", "baselines.enabled=false"})
                .value,
            0.9 * optimum);
}

TEST_F(FromNothing, ActsOnAFleetThatItNeverSaw) {
  const Keys range{"baselines.enabled=false",
                   "agent={prior: none, width: 24, meta: {assets: [2, 4], scale: [12, 30]}}"};
  const repair::RepairResult meta = trained("meta", 40, range, "", 1);
  // Its training must not depend on the config's own fleet, nor on the threads.
  Keys other_fleet = range;
  other_fleet.emplace_back(
      "assets=[{shape: 2, scale: 14}, {shape: 2, scale: 25}, {shape: 3, scale: 18}]");
  const double direct = trained("direct", 40, other_fleet, "", 3).value;
  const repair::RepairResult moved = trained("moved", 0, {other_fleet.back()}, "meta");
  EXPECT_EQ(moved.value, direct);
  EXPECT_GT(moved.value, 0.9 * value_of(moved, "riskiest_first"));
  EXPECT_TRUE(present(meta.training).from_nothing && present(moved.training).from_nothing);
  EXPECT_TRUE(refuses([&] { trained("wider", 0, {"agent.width=32"}, "meta"); }, {"width 24"}));
}

TEST_F(FromNothing, KeepsEachGroupToItsOwnBudget) {
  std::string sure_drop = "[";
  for (int drop = 0; drop < 40; ++drop) sure_drop += "0,";
  const Keys keys{"crews=2",
                  "assets=[{id: fast, drops: " + sure_drop + "1]}, {id: never, drops: [1]}]"};
  // It lasts two steps, and three more for each repair. Its group has three of the six.
  const repair::RepairResult pooled = trained("pooled", 0, keys);
  EXPECT_NEAR(pooled.value, 20, 1e-6);
  EXPECT_NEAR(value_of(pooled, "no_lending"), 11, 1e-6);
  Keys fixed = keys;
  fixed.emplace_back("agent.budget_split=fixed");
  EXPECT_NEAR(trained("fixed", 2, fixed).value, 11, 1e-6);

  const std::vector<Json> found =
      answers("fixed", R"({"step": 2, "budget": 6, "conditions": [20, 100]}
{"step": 5, "budget": 5, "conditions": [20, 100]}
{"step": 9, "budget": 3, "conditions": [20, 100]}
{"step": 9, "budget": 3, "conditions": [20, 100], "group_budgets": [0.5, 0.5]})");
  EXPECT_EQ(found.at(1)["repair"], Json({"fast"}));
  const std::vector<double> left = found[1]["group_budgets"];
  EXPECT_NEAR(std::ranges::min(left), 1, 1e-9);
  EXPECT_NE(found.at(2).value("error", "").find("group_budgets"), std::string::npos);
  EXPECT_EQ(found.at(3)["repair"], Json::array());
}

TEST_F(FromNothing, TunesTheRuleAgainForTheBaselineWithoutLending) {
  std::string assets = "assets=[";
  for (int asset = 0; asset < 30; ++asset)
    assets += "{shape: 2, scale: " + std::to_string(4 + asset % 8) + "},";
  Keys keys{assets + "]", "horizon=100", "budget=150", "crews=10"};
  const double baseline = value_of(trained("pooled", 0, keys), "no_lending");
  keys.emplace_back("agent.budget_split=fixed");
  EXPECT_GT(baseline, 0.95 * trained("fixed", 0, keys).value);
}

TEST_F(FromNothing, GivesUpASpareThatIsNotWorthItsRepairs) {
  const std::string assets =
      "assets=[{id: fast, shape: 3, scale: 45}, {id: slow, shape: 3, scale: 6}, "
      "{id: steady, shape: 3, scale: 7}]";
  const Keys keys{"horizon=60", "budget=6", "crews=2", assets,
                  "banks=[{assets: [fast, slow, steady], needs: 2}]"};
  const repair::RepairResult result = trained("run", 30, keys);
  EXPECT_GT(value_of(result, "without_spares"), 1.2 * value_of(result, "opportunistic"));
  EXPECT_GT(result.value, 0.95 * value_of(result, "without_spares"));
  // The choice stays with the agent, in its own run and in one that starts from it.
  trained("moved", 0, keys, "run");
  for (const char* run : {"run", "moved"}) {
    const Json answer = answers(run, R"({"step": 9, "budget": 5, "conditions": [0, 2, 90]})").at(0);
    EXPECT_EQ(answer["repair"], Json({"slow"})) << run;
  }
  std::filesystem::remove(scratch / "run/result.json");
  // With the clock stopped, even a slow machine has time for every simulation.
  const TickingClock clock(0);
  EXPECT_EQ(base_of(api::best_result(scratch / "run")).value, result.value);
}

TEST_F(FromNothing, LearnsToShareASetUp) {
  const repair::RepairResult result = trained("run", 60, {"crews=2", "setup_cost=4", "budget=24"});
  EXPECT_GT(result.value, 1.15 * value_of(result, "riskiest_first"));
  EXPECT_GT(result.value, 0.97 * value_of(result, "opportunistic"));
  EXPECT_TRUE(
      refuses([&] { api::solve(config, {.overrides = {"setup_cost=1"}}); }, {"set-up", "train"}));
}

}  // namespace
}  // namespace rondo::test
