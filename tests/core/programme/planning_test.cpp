#include "core/programme/planning.h"

#include <fmt/ranges.h>

#include <map>

#include "core/io/errors.h"
#include "core/programme/read_portfolio.h"
#include "core/programme/simulation.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace programme;

Portfolio portfolio_from(const std::string& keys) {
  Config config({"works.yaml", "problem: repair\nobjective: good_time\n" + keys});
  return read_portfolio(config);
}

ProgrammeResult planned(const Portfolio& portfolio) {
  Progress quiet;
  return plan_programme(portfolio, 0, {}, quiet);
}

/// Two assets, with the optimum by trying every choice after every turn of luck.
class Pair {
 public:
  Pair(bool carry_over, int crews) : carry_over_(carry_over), crews_(crews) {}

  [[nodiscard]] std::string yaml() const {
    return fmt::format(R"(
horizon: 5
step_budget: [{}]
carry_over: {}
crews: {}
good: 6
fails_below: 3
failure_penalty: 2
wear: {{bands: [{{from: 7, drops: [0.5, 0.5]}}, {{from: 0, drops: [0.5, 0, 0, 0.5]}}]}}
restores: {{by: [1, 4]}}
assets:
  - {{condition: 7, cost: 1, replacement_cost: 3}}
  - {{condition: 5, cost: 2, replacement_cost: 4, weight: 3}})",
                       fmt::join(kBudgets, ", "), carry_over_, crews_);
  }

  double optimum() { return best(0, 0, 7, 5) / (4 * kBudgets.size()); }

 private:
  static constexpr std::array kBudgets{2, 1, 0, 3, 2};

  static int after(int condition, bool repaired, bool lucky) {
    if (repaired) return condition < 3 ? 100 : std::min(100, condition + (lucky ? 4 : 1));
    return lucky ? condition : std::max(0, condition - (condition >= 7 ? 1 : 3));
  }
  static double worth(int condition) { return condition >= 6 ? 1 : (condition < 3 ? -2 : 0); }

  double best(int step, int saved, int first, int second) {
    if (step == std::ssize(kBudgets)) return 0;
    const std::array key{step, saved, first, second};
    if (known_.contains(key)) return known_[key];
    double most = -1e9;
    for (const int one : {0, 1}) {
      for (const int two : {0, 1}) {
        const int left =
            saved + kBudgets[step] - one * (first < 3 ? 3 : 1) - two * (second < 3 ? 4 : 2);
        if (left < 0 || one + two > crews_) continue;
        double mean = 0;
        for (const int luck : {0, 1, 2, 3}) {
          const int a = after(first, one == 1, luck % 2 == 1);
          const int b = after(second, two == 1, luck / 2 == 1);
          mean += (worth(a) + 3 * worth(b) + best(step + 1, carry_over_ ? left : 0, a, b)) / 4;
        }
        most = std::max(most, mean);
      }
    }
    return known_[key] = most;
  }

  bool carry_over_;
  int crews_;
  std::map<std::array<int, 4>, double> known_;
};

/// Assets of mixed conditions, costs and weights.
std::string mixed_assets(int count) {
  Random random(3);
  std::string keys =
      "wear: {bands: [{from: 80, drops: [0.2, 0.2, 0.3, 0.3]}, {from: 0, drops: [0.5, 0.3, "
      "0.2]}]}\n"
      "restores: {by: [5, 15]}\nassets:\n";
  for (int asset = 0; asset < count; ++asset) {
    const int condition = 50 + random.below(45);
    const int cost = 1 + random.below(3);
    keys += fmt::format("  - {{condition: {}, cost: {}, weight: {}}}\n", condition, cost,
                        1 + random.below(2));
  }
  return keys;
}

TEST(Programme, HasTheExactOptimumBetweenItsValueAndItsBound) {
  for (const bool carry_over : {false, true}) {
    for (const int crews : {1, 2}) {
      Pair pair(carry_over, crews);
      const ProgrammeResult result = planned(portfolio_from(pair.yaml()));
      EXPECT_GE(result.bound, pair.optimum() - 1e-9) << pair.yaml();
      EXPECT_LE(result.value, pair.optimum() + 4 * result.forecast.standard_error) << pair.yaml();
      EXPECT_GE(result.value, pair.optimum() - 0.05) << pair.yaml();
    }
  }
}

TEST(Programme, ComesNearItsBoundWithManyAssetsAndKeepsEveryLimit) {
  for (const char* limits : {"step_budget: 25", "step_budget: 25\ncrews: 11", "budget: 120",
                             "step_budget: [60, 0, 0, 0, 60, 0]\ncarry_over: true"}) {
    const Portfolio portfolio =
        portfolio_from(fmt::format("horizon: 6\n{}\n{}", limits, mixed_assets(300)));
    const ProgrammeResult result = planned(portfolio);
    EXPECT_LE(result.value, result.bound + 4 * result.forecast.standard_error) << limits;
    EXPECT_GE(result.value, result.bound - 0.005) << limits;
    for (const auto& [name, baseline] : result.baselines)
      EXPECT_GT(baseline.lead, 3 * baseline.lead_error) << limits << name;
    double listed_left = 0;
    double forecast_left = 0;
    for (int step = 0; step < portfolio.horizon(); ++step) {
      if (!portfolio.carry_over) listed_left = forecast_left = 0;
      listed_left += portfolio.budgets[step];
      forecast_left += portfolio.budgets[step] - result.forecast.steps[step].spent;
      int listed = 0;
      for (const Work& work : result.works) {
        listed += work.step == step ? 1 : 0;
        listed_left -= work.step == step ? work.cost : 0;
      }
      EXPECT_GE(std::min(listed_left, forecast_left), -1e-9) << limits;
      EXPECT_LE(std::max<double>(listed, result.forecast.steps[step].repairs),
                portfolio.crews.value_or(300));
    }
  }
}

TEST(Programme, SavesUpOnlyWhereMoneyCarriesOver) {
  const std::string keys =
      "horizon: 4\nstep_budget: 1\nassets: [{id: dear, condition: 50, cost: 3, drops: [1]}]\n";
  EXPECT_EQ(planned(portfolio_from(keys)).value, 0);
  const ProgrammeResult saved = planned(portfolio_from(keys + "carry_over: true"));
  EXPECT_EQ(saved.value, 0.5);
  ASSERT_EQ(saved.works.size(), 1);
  EXPECT_EQ(saved.works[0].step, 2);
}

TEST(Programme, ReplacesAFailedAssetAndCountsItsTimeAgainstTheValue) {
  const std::string keys =
      "horizon: 2\nfails_below: 40\nrestores: {by: 5}\n"
      "assets: [{condition: 39.9, replacement_cost: 5, drops: [1]}]\n";
  EXPECT_EQ(planned(portfolio_from(keys + "step_budget: 4")).value, -1);
  const ProgrammeResult replaced = planned(portfolio_from(keys + "step_budget: 5"));
  EXPECT_EQ(replaced.value, 1);
  ASSERT_EQ(replaced.works.size(), 1);
  EXPECT_TRUE(replaced.works[0].replacement);
  EXPECT_EQ(replaced.forecast.spent, 5);
}

TEST(Programme, FindsTheBudgetForATargetOrSaysThatNoneWillDo) {
  // One step must lift two of the four, and the cheapest two cost 5.
  const std::string keys =
      "horizon: 1\nstep_budget: 1\nwear: {drops: [1]}\nassets: [{condition: 9, cost: 2}, "
      "{condition: 9, cost: 3}, {condition: 9, cost: 7}, {condition: 9, restores: 50}]";
  Progress quiet;
  EXPECT_EQ(find_budget(portfolio_from(keys), 0.5, 0, {}, quiet).needed.budget, 5);
  EXPECT_THROW(find_budget(portfolio_from(keys), 0.8, 0, {}, quiet), Infeasible);
}

TEST(Programme, ReadsTheConditionsOfThousandsOfAssetsById) {
  const Portfolio portfolio = portfolio_from("horizon: 1\nbudget: 1\n" + mixed_assets(1500));
  std::vector<std::string> items;
  for (int id = 1500; id > 0; --id) items.push_back(fmt::format("\"{}\": {}", id, id % 100));
  const Node line = parse_json_line(
      {"line 1", fmt::format(R"({{"step": 0, "conditions": {{{}}}}})", fmt::join(items, ", "))});
  EXPECT_EQ(read_portfolio_state(Setting(line), portfolio).conditions[1233], 34);
}

TEST(Programme, NamesWhatIsWrongWithAConfig) {
  const auto refused = [](const std::string& keys, const std::vector<std::string>& parts) {
    return refuses([&] { portfolio_from("horizon: 2\nassets: [{drops: [1]}]\n" + keys); }, parts);
  };
  EXPECT_TRUE(refused("", {"step_budget", "\"budget\""}));
  EXPECT_TRUE(refused("step_budget: [1, 2, 3]", {"works.yaml:5", "a list of 2"}));
  EXPECT_TRUE(refused("budget: 3\ncarry_over: false", {"carry_over", "step_budget"}));
  EXPECT_TRUE(refused("budget: 3\nsetup_cost: 1", {"setup_cost", "objective: survival"}));
  EXPECT_TRUE(refused("budget: 3\nfails_below: 80", {"fails_below", "70"}));
  EXPECT_TRUE(refused("budget: 3\nwear: {bands: [{from: 50, drops: [1]}]}", {"from: 0"}));
  EXPECT_TRUE(refused("budget: 3\nrestores: {to: 80, by: 5}", {"restores", "either"}));
}

}  // namespace
}  // namespace rondo::test
