#include <cmath>
#include <numeric>
#include <set>

#include "core/graph/assignment.h"
#include "core/repair/exact.h"
#include "core/repair/generate.h"
#include "core/repair/integer_plan.h"
#include "core/repair/needs.h"
#include "core/repair/tuning.h"
#include "core/run/parallel.h"
#include "tests/support/fleets.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace repair;

Fleet swarm(int assets, int crews = 0) {
  Config config({"swarm.yaml", fleet_config(assets, crews, 1)});
  return read_fleet(config);
}

TEST(Wear, HasTheLifetimeOfAWaitForHundredHeads) {
  // The tosses of a fair coin until 100 heads have mean 200 and variance 200.
  const Wear::Lifetime lifetime = Wear::drops({0.5, 0.5}).lifetime();
  EXPECT_NEAR(lifetime.mean, 200, 1e-9);
  EXPECT_NEAR(lifetime.variance, 200, 1e-7);
  const ByCondition<double> spent = Wear::weibull(2, 8).steps_spent();
  EXPECT_NEAR(std::accumulate(spent.begin(), spent.end(), 0.0), Wear::weibull(2, 8).lifetime().mean,
              1e-9);
}

TEST(Wear, DrawsEachSurvivedDropAsOftenAsItsChance) {
  const Wear wear = Wear::weibull(1.5, 9);
  constexpr int kDraws = 100'000;
  std::vector<int> seen(13);
  for (int draw = 0; draw < kDraws; ++draw) ++seen[12 - wear.worn(12, (draw + 0.5) / kDraws)];
  const auto below = [](double x) { return 1 - std::exp(-std::pow(x / 9, 1.5)); };
  for (int drop = 0; drop < 12; ++drop)
    EXPECT_NEAR(seen[drop], kDraws * (below(drop + 1) - below(drop)) / below(12), 1.01);
}

TEST(Assignment, IsAsCheapAsEveryPermutation) {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const int size = 1 + random.below(6);
    std::vector<double> costs(static_cast<size_t>(size) * size);
    for (double& cost : costs) cost = round % 2 == 0 ? random.below(3) : random.uniform() - 0.5;
    const auto total = [&](const std::vector<int>& columns) {
      double sum = 0;
      for (int row = 0; row < size; ++row) sum += costs[row * size + columns[row]];
      return sum;
    };
    std::vector<int> columns = cheapest_assignment(costs, size);
    const double found = total(columns);
    std::ranges::sort(columns);
    ASSERT_EQ(std::set(columns.begin(), columns.end()).size(), size);
    do {
      ASSERT_LE(found, total(columns) + 1e-12);
    } while (std::ranges::next_permutation(columns).found);
  }
}

TEST(Grouping, GivesEachCrewAnEvenAndDiverseShare) {
  for (const int assets : {10, 101, 700}) {
    const Fleet fleet = swarm(assets);
    const Groups groups = diverse_groups(fleet);
    ASSERT_EQ(groups.size(), fleet.crews);
    std::set<int> grouped;
    for (const std::vector<int>& group : groups) {
      EXPECT_LE(groups.front().size() - group.size(), 1);
      grouped.insert(group.begin(), group.end());
    }
    EXPECT_EQ(grouped.size(), assets);
    double by_chance = 0;
    for (int seed = 0; seed < 10; ++seed)
      by_chance += diversity(fleet, random_groups(fleet, Random(seed))) / 10;
    EXPECT_GT(diversity(fleet, groups), by_chance);
  }
}

TEST(ExactRepair, AgreesWithPlainRecursionAndWithItsOwnSimulation) {
  Random random(2);
  for (int round = 0; round < 40; ++round) {
    const Fleet fleet = coarse_fleet(random, round < 2 ? 3 : 1 + round % 2);
    ExactRepair exact(fleet);
    ASSERT_EQ(exact.why_too_large(), "");
    ASSERT_TRUE(exact.solve([](double) { return true; }));
    ASSERT_NEAR(exact.value(), PlainRepair(fleet).value(fleet.start()), 1e-9) << round;
    const RepairPolicy policy = [&](std::span<Trial* const> trials) {
      for (Trial* trial : trials) trial->repair = exact.best_repair(trial->state);
    };
    const Survival survival = measure(fleet, {policy}, 2000, Random(round)).front();
    EXPECT_NEAR(survival.mean(), exact.value(), 4.5 * survival.standard_error() + 1e-6);
    EXPECT_LE(survival.spent, fleet.budget + 1e-9);
  }
}

TEST(ExactRepair, LetsDecimalCostsUseTheWholeBudget) {
  // It completes 1 step from new, and each repair adds its own step and another.
  std::vector<double> fifty(51);
  fifty[50] = 1;
  const Fleet fleet{{{"a", Wear::drops(fifty), kNew, 0.1}}, 20, 0.3};
  ExactRepair exact(fleet);
  exact.solve([](double) { return true; });
  EXPECT_EQ(exact.value(), 7);
  EXPECT_EQ(measure(fleet, {worst_first(fleet, 50)}, 1, Random(0)).front().mean(), 7);
}

TEST(ExactRepair, KnowsAtOnceWhatIsTooLarge) {
  EXPECT_NE(ExactRepair(swarm(4)).why_too_large().find("4 assets"), std::string::npos);
  EXPECT_NE(ExactRepair(swarm(3)).why_too_large().find("states"), std::string::npos);
}

TEST(Simulator, GivesEveryPolicyTheSameLuckOnAnyThreads) {
  const Fleet fleet = swarm(20);
  const std::vector policies{worst_first(fleet, 30), worst_first(fleet, 30), no_repairs()};
  set_thread_count(1);
  const std::vector<Survival> one = measure(fleet, policies, 300, Random(3));
  set_thread_count(3);
  const std::vector<Survival> three = measure(fleet, policies, 300, Random(3));
  EXPECT_EQ(one[0].lives, one[1].lives);
  EXPECT_EQ(one[0].lives, three[0].lives);
  EXPECT_EQ(one[2].curve, three[2].curve);
  EXPECT_NEAR(std::accumulate(one[0].curve.begin(), one[0].curve.end(), 0.0), one[0].mean(), 1e-9);
}

TEST(RiskRule, KeepsToTheBudgetAndTheCrewsInAnyState) {
  Random random(4);
  for (int round = 0; round < 200; ++round) {
    const Fleet fleet = coarse_fleet(random, 1 + random.below(12));
    const bool lending = round % 2 == 0;
    const Groups groups = diverse_groups(fleet);
    const GroupObserver observer(fleet, groups, lending, {});
    Trial trial(fleet.start(), random);
    riskiest_first(observer)(std::array{&trial});
    const std::vector<int> crews = crews_for(groups, trial.repair);
    EXPECT_EQ(std::set(crews.begin(), crews.end()).size(), trial.repair.size());
    double spent = 0;
    for (size_t at = 0; at < crews.size(); ++at) {
      spent += fleet.assets[trial.repair[at]].cost;
      ASSERT_LT(crews[at], fleet.crews);
      EXPECT_TRUE(lending || std::ranges::count(groups[crews[at]], trial.repair[at]) == 1);
    }
    EXPECT_LE(spent, fleet.budget);
    View view;
    observer.observe(trial.state, view);
    EXPECT_EQ(view.rows.size(), view.priors.size() * GroupObserver::kShape.row);
    EXPECT_EQ(view.summary.size(), GroupObserver::kShape.summary);
    for (const auto* values : {&view.rows, &view.summary, &view.priors})
      EXPECT_TRUE(std::ranges::all_of(*values, [](float value) { return std::isfinite(value); }));
  }
}

TEST(Tuner, ClimbsToThePeakOfABowl) {
  Tuner tuner({16, 16}, 4, 32);
  while (!tuner.done()) tuner.report(-std::hypot(tuner.next()[0] - 3, tuner.next()[1] - 29));
  EXPECT_EQ(tuner.best(), (std::vector{3, 29}));
}

TEST(IntegerPlan, IsOptimalWhereWearIsCertain) {
  Random random(5);
  for (int round = 0; round < 30; ++round) {
    Fleet fleet = coarse_fleet(random, 1 + random.below(4));
    if (const std::string why = why_no_integer_plan(fleet); !why.empty()) GTEST_SKIP() << why;
    for (Asset& asset : fleet.assets) {
      std::vector<double> chances(20 + random.below(40));
      chances.back() = 1;
      asset.wear = Wear::drops(chances);
    }
    EXPECT_EQ(measure(fleet, {following(integer_plan(fleet, {}))}, 1, random).front().mean(),
              PlainRepair(fleet).value(fleet.start()));
  }
}

TEST(ReadFleet, TakesAssetsFromATable) {
  const Fleet fleet = fleet_from(
      "horizon: 9\nbudget: 2\ncrews: 7\nassets: {file: data, defaults: {wear: {weibull: {shape: 2, "
      "scale: 8}}}}",
      "Asset;Condition;Scale;Drops;Hall\n007;72,3;;;east\nb;;4;;\nc;;;0.5 0.5;\n");
  EXPECT_EQ(fleet.assets[0].id, "007");
  EXPECT_EQ(fleet.assets[0].condition, 73);
  EXPECT_EQ(fleet.assets[0].notes, (Notes{{"Hall", "east"}}));
  EXPECT_DOUBLE_EQ(fleet.assets[0].wear.hazard(8), std::exp(-1));
  EXPECT_DOUBLE_EQ(fleet.assets[1].wear.hazard(8), std::exp(-4));
  EXPECT_EQ(fleet.assets[2].wear.mean(), 0.5);
  EXPECT_EQ(fleet.crews, 3);
}

TEST(ReadFleet, NamesWhatIsWrong) {
  const auto refused = [](const std::string& asset, const std::vector<std::string>& parts) {
    return refuses([&] { fleet_from("horizon: 9\nbudget: 2\nassets:\n  - " + asset); }, parts);
  };
  EXPECT_TRUE(refused("{wear: {drops: [0.5, 0.4]}}", {"fleet.yaml:5", "sums to 0.9"}));
  EXPECT_TRUE(refused("{wear: {weibull: {shape: 0, scale: 1}}}", {"shape", "positive"}));
  EXPECT_TRUE(refused("{condition: 101, drops: [1]}", {"condition", "0 to 100"}));
  EXPECT_TRUE(refused("{id: a}", {"wear", "weibull"}));
  EXPECT_TRUE(refused("{drops: [1], cots: 1}", {"cots", "\"cost\""}));
}

TEST(RepairNeeds, AreTheLeastBudgetThatReachesTheHorizonUnderSteadyWear) {
  Random random(8);
  for (int round = 0; round < 100; ++round) {
    std::vector<double> chances(21 + random.below(40));
    chances.back() = 1;
    Fleet fleet{{{"a", Wear::drops(chances), 1 + random.below(100)}}, 1 + random.below(12)};
    while (PlainRepair(fleet).value(fleet.start()) < fleet.horizon) ++fleet.budget;
    ASSERT_EQ(repairs_to_reach_the_horizon(fleet), fleet.budget) << round;
  }
}

}  // namespace
}  // namespace rondo::test
