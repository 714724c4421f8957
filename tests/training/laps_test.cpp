#include <rondo/api.h>

#include "core/service/cycle/sure_strategy.h"
#include "tests/support/runs.h"
#include "tests/support/tensors.h"
#include "training/loop/adam.h"
#include "training/tasks/cycle/lap_objective.h"
#include "training/tasks/cycle/region_run.h"

namespace rondo::test {
namespace {

using namespace service;

/// Sites on a square that want more visits than there is time for, at one-way times and with costs.
ServiceProblem busy_town(Random& random, int sites) {
  ServiceProblem problem{.cost_per_time = 0.01, .wait_cost = 0.02};
  std::vector<std::pair<double, double>> points;
  for (int site = 0; site < sites; ++site) {
    points.emplace_back(30 * std::sqrt(sites) * random.uniform(),
                        30 * std::sqrt(sites) * random.uniform());
    const double every = 6.0 * sites * (1 << random.below(5));
    const double pays = every * (0.2 + random.uniform());
    const std::array payoffs{Payoff::every(every, pays, 0), Payoff::every(every, pays, 0.05),
                             Payoff::decaying(pays / every, 1 - 1 / every)};
    problem.sites.push_back({std::to_string(site), payoffs.at(site % 3), 5, 0.5, site % 10 == 0});
  }
  for (const auto& [x, y] : points) {
    for (const auto& [to_x, to_y] : points) {
      const double uphill = 0.3 * std::max(0.0, to_y - y);
      problem.travel_times.push_back(x == to_x
                                         ? ServiceProblem::kNoMove
                                         : std::llround(std::hypot(to_x - x, to_y - y) + uphill));
    }
  }
  problem.waits.assign(problem.travel_times.size(), true);
  return problem;
}

TEST(LapObjective, PricesASurePlanAsAPlainSumDoes) {
  Random random(1);
  for (const int laps : {1, 6, 12, 16}) {
    const ServiceProblem problem = busy_town(random, 20);
    const CycleSearchData data(problem, upper_bound(problem));
    ASSERT_EQ(data.wanted.size(), 20);
    const std::vector<LapPattern> patterns = lap_patterns(laps);
    LapPlan plan{laps, data.wanted};
    random.shuffle(plan.order);
    const at::Tensor logits = at::zeros({1, LapObjective::kMostPatterns, 20});
    for (int site = 0; site < 20; ++site) {
      // The required sites are on every lap, so no site follows itself.
      const int count = static_cast<int>(patterns.size());
      const int pattern = problem.sites[site].required ? count - 1 : random.below(count);
      plan.patterns.push_back(patterns[pattern]);
      logits[0][pattern][site] = 50;
    }

    const Schedule stops = schedule_of(data.paths, plan);
    const auto busy = static_cast<double>(score(problem, stops).period);
    const double period = 1.25 * busy;
    double earned = -problem.wait_cost * (period - busy);
    for (size_t at = 0; at < stops.size(); ++at) {
      const Time gap = std::llround(period / plan.patterns[stops[at].site].visits);
      earned += problem.sites[stops[at].site].payoff(gap) -
                problem.move_cost(stops[at].site, stops[(at + 1) % stops.size()].site);
    }
    for (int site = 0; site < 20; ++site)
      earned +=
          plan.patterns[site].visits == 0 ? period * problem.sites[site].payoff.final_slope() : 0;

    const EvenGapRates rates(problem, data.wanted, 1e6, at::kCPU);
    const LapObjective objective(data, rates, {{laps, plan.order}}, at::kCPU);
    const LapObjective::Estimate estimate = objective(logits, at::full({1}, std::log(0.25)), 0.01);
    EXPECT_NEAR(estimate.period.item<double>(), period, 1e-5 * period) << laps;
    EXPECT_NEAR(estimate.value.item<double>(), earned / period, 2e-3 * std::abs(earned / period))
        << laps;
    EXPECT_NEAR(estimate.entropy.item<double>(), 0, 1e-6);
  }
}

TEST(LapStrategies, GiveFarBetterCyclesThanStrategiesWithoutMemory) {
  Random random(2);
  const ServiceProblem problem = busy_town(random, 60);
  const auto trained = [&](std::vector<std::string> overrides) {
    return api::train(
        problem, {.steps = 30, .restarts = 1, .overrides = std::move(overrides), .device = "cpu"});
  };
  const CycleResult laps = trained({"search.enabled=false", "training.route_moves=2000"});
  const CycleResult plain =
      trained({"search.enabled=false", "training.route_moves=2000", "training.memory=1"});
  const CycleResult searched = trained({"training.route_moves=2000"});
  EXPECT_EQ(laps.sampled_value, laps.value);
  EXPECT_GT(laps.value, 0.93 * searched.value);
  EXPECT_LT(plain.value, 0.8 * searched.value);
}

TEST(LapStrategies, AreExportedAsAStrategyOfTheSameValue) {
  Random random(3);
  const Scratch scratch;
  const auto config = ConfigSource::from_text(
      scattered_config(random, 30, [](int site) { return 300 << site % 4; }));
  const auto result = std::get<CycleResult>(api::train(
      config,
      {.steps = 20, .restarts = 1, .overrides = {"search.enabled=false"}, .out = scratch / "run"}));
  const StrategyTable strategy = api::best_strategy(scratch / "run");
  EXPECT_TRUE(
      std::ranges::all_of(strategy.moves, [](const auto& move) { return move.probability == 1; }));
  const Result scored = api::evaluate(config, {"strategy.json", json_text(to_json(strategy))});
  EXPECT_NEAR(base_of(scored).value, result.strategy_value.value_or(0), 1e-9);
}

TEST(LapStrategies, LeaveAVeryShortRunToTheSearch) {
  Random random(1);
  const ServiceProblem problem = busy_town(random, 100);
  const auto begins_with_laps = [&](double seconds, bool searches) {
    ServiceSettings settings;
    settings.search.enabled = searches;
    RegionRun run(viable_regions(problem).front(), settings, at::kCPU, 0);
    Adam adam({});
    StepContext context{adam, Random(1), seconds};
    const std::optional<StepMetrics> metrics = run.advance(context, /*by_clock=*/true);
    return metrics && std::holds_alternative<LapStep>(metrics->step);
  };
  EXPECT_TRUE(begins_with_laps(10, true));
  EXPECT_FALSE(begins_with_laps(0.1, true));
  EXPECT_TRUE(begins_with_laps(0.1, false));
}

TEST(SureStrategy, IsWorthWhatTheExactKernelSays) {
  Random random(4);
  for (int trial = 0; trial < 10; ++trial) {
    const ServiceProblem problem = random_problem(random, 5, 40);
    const Schedule schedule = ShortestPaths(problem).connect({0, 3, 1, 3, 4, 2, 1});
    const Strategy strategy = strategy_that_follows(schedule);
    EXPECT_EQ(sure_schedule_of(strategy), schedule);
    // Two halves of each move are the same strategy, but take the long way to its value.
    Strategy halves{strategy.states};
    for (Strategy::Move move : strategy.moves) {
      move.probability = 0.5;
      halves.moves.insert(halves.moves.end(), 2, move);
    }
    EXPECT_NEAR(strategy_value(problem, strategy), strategy_value(problem, halves), 1e-9);
  }
}

}  // namespace
}  // namespace rondo::test
