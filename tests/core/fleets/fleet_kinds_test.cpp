#include <numeric>

#include "core/repair/bound.h"
#include "core/repair/fleet_range.h"
#include "core/repair/integer_plan.h"
#include "core/repair/opportunistic.h"
#include "core/repair/redundancy.h"
#include "core/repair/view_recipe.h"
#include "tests/support/fleets.h"
#include "tests/support/support.h"

// The bound, the split budget, set-ups and banks.
namespace rondo::test {
namespace {

using namespace repair;

TEST(SurvivalBound, IsNeverBelowTheOptimumAndOftenNearIt) {
  Random random(11);
  double optima = 0;
  double bounds = 0;
  for (int round = 0; round < 150; ++round) {
    const Fleet fleet = coarse_fleet(random, 1 + random.below(3));
    const double optimum = PlainRepair(fleet).value(fleet.start());
    const double bound = present(survival_bound(fleet));
    EXPECT_GE(bound, optimum - 1e-9) << round;
    optima += optimum;
    bounds += bound;
  }
  EXPECT_LT(bounds, 1.35 * optima);
}

TEST(SurvivalBound, IsTheMeanLifeOfAFleetThatCannotBeRepaired) {
  const Fleet fleet = fleet_from("horizon: 99\nbudget: 0\nassets: [{shape: 2, scale: 20}]");
  // The step in which it fails is not completed. A repair is not quite out of the bound's reach.
  const double completed = fleet.assets[0].wear.lifetime().mean - 1;
  EXPECT_GE(survival_bound(fleet), completed);
  EXPECT_LT(survival_bound(fleet), 1.05 * completed);
}

/// The mean steps that a policy completes, by recursion over every joint drop, failures included.
double plain_survival(const Fleet& fleet, const RepairPolicy& policy, FleetState state,
                      const std::vector<int>* repair = nullptr, int asset = 0) {
  if (repair == nullptr) {
    if (state.step == fleet.horizon) return 0;
    Trial trial(state, Random(0));
    policy(std::array{&trial});
    state.budget -= trial.repair.empty() ? 0 : fleet.setup_cost;
    for (const int chosen : trial.repair) state.budget -= fleet.assets[chosen].cost;
    EXPECT_GE(state.budget, 0);
    ++state.step;
    return plain_survival(fleet, policy, state, &trial.repair);
  }
  if (asset == fleet.size()) {
    const auto is_down = [&](int one) { return state.conditions[one] == 0; };
    auto down = std::ranges::count(state.conditions, 0);
    for (const Bank& bank : fleet.banks) {
      const auto own = std::ranges::count_if(bank.assets, is_down);
      if (std::ssize(bank.assets) - own >= bank.needs) down -= own;
    }
    return down > 0 ? 0 : 1 + plain_survival(fleet, policy, state);
  }
  const int condition = state.conditions[asset];
  double mean = 0;
  for (const int drop : {0, 50}) {
    const bool repaired = std::ranges::count(*repair, asset) > 0;
    state.conditions[asset] = repaired ? kNew : std::max(0, condition - drop);
    mean += fleet.assets[asset].wear.chance(drop) *
            plain_survival(fleet, policy, state, repair, asset + 1);
  }
  return mean;
}

TEST(Simulator, AgreesWithPlainRecursionOnBanksAndSetUps) {
  Random random(12);
  for (int round = 0; round < 25; ++round) {
    Fleet fleet{.horizon = 3,
                .budget = 1.0 * random.below(5),
                .crews = 2,
                .setup_cost = 0.5 * random.below(3)};
    while (fleet.size() < 4) {
      std::vector<double> chances(51);
      chances.front() = random.uniform();
      chances.back() = random.uniform();
      fleet.assets.push_back({"", Wear::drops(chances), 50 * random.below(3)});
    }
    fleet.banks = {{{3, 0, 2}, 1 + random.below(3)}};
    const RepairPolicy policy =
        opportunistic(fleet, {random.below(5), random.below(8), random.below(8)});
    const Survival found = measure(fleet, {policy}, 4000, random).front();
    const double exact = plain_survival(fleet, policy, fleet.start());
    EXPECT_NEAR(found.mean(), exact, 4 * found.standard_error() + 2e-3) << round;
    EXPECT_GE(survival_bound(fleet), exact - 1e-9);
  }
}

TEST(BankStanding, GivesTheChanceThatTooManyFail) {
  Fleet fleet = fleet_from(
      "horizon: 9\nbudget: 1\nbanks: [{assets: [1, 2, 3], needs: 2}]\nassets:\n"
      "  - {condition: 1, drops: [0.9, 0.1]}\n  - {condition: 1, drops: [0.8, 0.2]}\n"
      "  - {condition: 1, drops: [0.5, 0.5]}");
  // All but the ways in which none fails, 0.36, or just one, 0.04 + 0.09 + 0.36.
  EXPECT_NEAR(BankStanding(fleet, fleet.banks[0], fleet.start()).hazard, 0.15, 1e-12);
  fleet.assets[2].condition = 0;
  const BankStanding one_down(fleet, fleet.banks[0], fleet.start());
  EXPECT_EQ(one_down.spares, 0);
  EXPECT_NEAR(one_down.hazard, 1 - 0.9 * 0.8, 1e-12);
}

TEST(Banks, AreRefusedByTheirPlace) {
  const auto with = [](const std::string& banks) {
    return [=] {
      fleet_from("horizon: 9\nbudget: 1\nassets: [{drops: [1]}, {drops: [1]}]\nbanks: " + banks);
    };
  };
  EXPECT_TRUE(refuses(with("[{assets: [1, 2], needs: 3}]"), {"fleet.yaml:5", "needs", "1 to 2"}));
  EXPECT_TRUE(refuses(with("[{assets: [1, 7], needs: 1}]"), {"no asset has this id"}));
  EXPECT_TRUE(refuses(with("[{assets: [1], needs: 1}, {assets: [1, 2], needs: 1}]"), {"already"}));
}

TEST(EveryView, IsFiniteAndKeepsAGreedyAgentWithinItsBudgets) {
  Random random(13);
  for (int round = 0; round < 120; ++round) {
    Fleet fleet = coarse_fleet(random, 1 + random.below(9));
    const ViewRecipe recipe{static_cast<Prior>(round % 2), static_cast<Sharing>(round % 3)};
    if (recipe.sharing != Sharing::kNothing) fleet.setup_cost = 0.5 * random.below(2);
    const Groups groups = diverse_groups(fleet);
    const std::unique_ptr<Observer> observer = make_observer(fleet, groups, recipe);
    const Observer::Shape shape = shape_for(recipe.prior);
    std::vector<double> spent(fleet.size());
    std::vector trials{Trial(fleet.start(), random)};
    simulate(
        fleet,
        [&](std::span<Trial* const> one) {
          View view;
          observer->observe(one[0]->state, view);
          EXPECT_EQ(view.rows.size() * shape.outputs, view.priors.size() * shape.row);
          EXPECT_EQ(std::ssize(view.summary), shape.summary);
          for (const auto* values : {&view.rows, &view.summary})
            EXPECT_TRUE(
                std::ranges::all_of(*values, [](float value) { return std::isfinite(value); }));
          one[0]->repair =
              observer->dispatch(view, one[0]->state, [](const Offer&) { return true; });
          for (const int asset : one[0]->repair) spent[asset] += fleet.assets[asset].cost;
        },
        trials, -1);
    EXPECT_LE(std::accumulate(spent.begin(), spent.end(), 0.0), fleet.budget);
    for (const std::vector<int>& group : recipe.sharing == Sharing::kNothing ? groups : Groups()) {
      double own = 0;
      for (const int asset : group) own += spent[asset];
      EXPECT_LE(own, fleet.budget * static_cast<double>(group.size()) / fleet.size() + 1e-9);
    }
  }
}

TEST(FleetRange, DrawsWithinItsLimits) {
  const FleetRange range{
      .assets = {5, 9}, .assets_per_crew = {3, 3}, .cost_ratio = {8, 8}, .budget = {1, 1}};
  for (int seed = 0; seed < 20; ++seed) {
    const Fleet fleet = range.draw(50, Random(seed));
    EXPECT_TRUE(fleet.size() >= 5 && fleet.size() <= 9);
    EXPECT_EQ(fleet.crews, (fleet.size() + 1) / 3);
    double needed = 0;
    for (const Asset& asset : fleet.assets) {
      EXPECT_TRUE(asset.cost >= 1 && asset.cost <= 8);
      needed += asset.cost * 50 / asset.wear.lifetime().mean;
    }
    EXPECT_NEAR(fleet.budget, needed, 0.5);
    EXPECT_EQ(range.draw_group(50, Random(seed)).size(), 3);
  }
}

TEST(IntegerPlan, LastsFarLongerWithATunedMargin) {
  const Fleet fleet =
      fleet_from("horizon: 40\nbudget: 8\nassets: [{shape: 2, scale: 12}, {shape: 2, scale: 10}]");
  if (const std::string why = why_no_integer_plan(fleet); !why.empty()) GTEST_SKIP() << why;
  const auto survival = [&](const RepairPlan& plan) {
    return measure(fleet, {following(plan)}, 500, Random(1)).front().mean();
  };
  EXPECT_GT(survival(tuned_integer_plan(fleet, {}, survival)),
            1.25 * survival(integer_plan(fleet, {})));
}

}  // namespace
}  // namespace rondo::test
