#include "core/service/cycle/exact.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "training/api/typed_api.h"

namespace rondo::test {
namespace {

using namespace service;

TEST(TrainingWithMaxGaps, FindsWhatTheExactSolverFindsOrNothing) {
  Random random(1);
  int best_found = 0;
  int feasible = 0;
  for (int trial = 0; trial < 16; ++trial) {
    const ServiceProblem problem = with_random_max_gaps(random_problem(random, 4, 8), random, 12);
    const Optimum optimum = solve_exactly(problem, 1'000'000).value_or(Optimum());
    const auto trained = [&] {
      return api::train(problem, {.overrides = {"training.steps=3", "training.restarts=2",
                                                "search.exact=false", "search.effort=0.3"},
                                  .device = "cpu"});
    };
    if (optimum.schedule.empty()) {
      EXPECT_THROW(trained(), Infeasible) << trial;
      continue;
    }
    const CycleResult result = trained();
    for (const SiteSummary& site : result.summary.sites)
      EXPECT_LE(site.longest_gap, site.max_gap.value_or(site.longest_gap)) << trial;
    EXPECT_EQ(result.summary.sites.at(0).max_gap, problem.sites[0].max_gap);
    EXPECT_LE(result.value, optimum.bound + 1e-9) << trial;
    EXPECT_GE(result.bound, optimum.bound - 1e-9) << trial;
    ++feasible;
    if (result.value >= score(problem, optimum.schedule).value - 1e-9) ++best_found;
  }
  EXPECT_GE(feasible, 8);
  EXPECT_GE(best_found, feasible - 2);
}

TEST(TrainingWithMaxGaps, ReportsTheValuesThatEvaluateGives) {
  const Scratch scratch;
  Random random(2);
  const auto config =
      scratch.write("dock.yaml", scattered_config(random, 15, [](int) { return 700; }) +
                                     "  - {id: dock, x: 50, y: 50, service: 10, max_gap: 170}\n");
  for (const std::string search : {"true", "false"}) {
    const auto run = scratch / search;
    const Json result =
        train(config, {.out = run,
                       .overrides = {"training.steps=5", "training.restarts=1", "search.effort=0.2",
                                     "search.enabled=" + search},
                       .device = "cpu"});
    EXPECT_EQ(evaluate(config, run / "result.json")["value"], result["value"]);
    const auto strategy = scratch.write("strategy.json", best_strategy(run).dump());
    EXPECT_NEAR(evaluate(config, strategy)["value"], result["strategy_value"], 1e-9);
  }
}

TEST(TrainingWithMaxGaps, NamesASiteWhenTheLimitsCompete) {
  // Each round trip fits, but the hub cannot serve both ends of the line in time.
  const Scratch scratch;
  const auto config = scratch.write(
      "line.yaml",
      "problem: service\nsites: [{id: a, max_gap: 5}, {id: hub}, {id: b, max_gap: 5}, "
      "{id: c, required: true}]\n"
      "travel: {edges: [[a, hub, 1], [hub, a, 1], [b, hub, 1], [hub, b, 1], [c, hub, 1], "
      "[hub, c, 1]]}\ntraining: {steps: 2, restarts: 1}");
  check(config);
  EXPECT_THROW(solve(config), Infeasible);
  try {
    train(config, {.out = scratch / "run", .device = "cpu"});
    ADD_FAILURE() << "it found a schedule";
  } catch (const Infeasible& error) {
    EXPECT_NE(std::string(error.what()).find("\" has a gap of"), std::string::npos);
  }
  EXPECT_THROW(best_result(scratch / "run"), Infeasible);
  EXPECT_THROW(check(config, {.overrides = {"sites.0.max_gap=3"}}), Infeasible);
}

}  // namespace
}  // namespace rondo::test
