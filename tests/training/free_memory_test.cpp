#include <fmt/format.h>

#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "training/settings/strategy_layout.h"

namespace rondo::test {
namespace {

using namespace service;

/// A corridor with a room off each of its places. A walk of it all takes 10 units for each door.
std::string corridor_config(int rooms) {
  std::string yaml = "problem: service\ntraining: {route_moves: 1000}\ntravel:\n  edges:\n";
  std::string sites = "sites:\n";
  for (int site = 0; site < 2 * rooms; ++site) {
    sites += fmt::format("  - {{id: {0}, every: {1}, pays: {1}}}\n", site, 10 * (2 * rooms - 1));
    const int before = site % 2 == 1 ? site - 1 : site - 2;
    if (site > 0) yaml += fmt::format("    - [{0}, {1}, 5]\n    - [{1}, {0}, 5]\n", site, before);
  }
  return yaml + sites;
}

int most_memory_in(const std::filesystem::path& run) {
  int most = 1;
  const Json strategy = best_strategy(run);
  for (const Json& move : strategy["strategy"]["moves"])
    most = std::max(most, 1 + move.value("from_memory", 0));
  return most;
}

TEST(FreeMemory, IsChosenOnAFloorPlanUnlessTheConfigSays) {
  const Scratch scratch;
  const auto config = scratch.write("corridor.yaml", corridor_config(5));
  const Json chosen = train(
      config, {.out = scratch / "chosen", .overrides = {"search.enabled=false"}, .device = "cpu"});
  const Json none = train(config, {.out = scratch / "none",
                                   .overrides = {"search.enabled=false", "training.memory=1"},
                                   .device = "cpu"});
  EXPECT_GT(chosen["strategy_value"], 9.9);
  EXPECT_GE(most_memory_in(scratch / "chosen"), 3);
  EXPECT_LT(none["strategy_value"], 6);
  EXPECT_EQ(most_memory_in(scratch / "none"), 1);
}

TEST(FreeMemory, ResumesAlikeBeforeAndAfterItGrows) {
  const Scratch scratch;
  const auto config = scratch.write("corridor.yaml", corridor_config(4));
  // The first room is due so often that a good cycle visits it more times than it has doors.
  const std::vector<std::string> settings{"training.steps=4", "training.restarts=4",
                                          "search.enabled=false", "sites.1.every=10"};
  const Json unbroken = without_run(
      train(config, {.out = scratch / "unbroken", .overrides = settings, .device = "cpu"}));
  for (const int units : {2, 4, 6}) {
    const auto run = scratch / ("cut" + std::to_string(units));
    train_for_units(Config::load(config, settings), run, units);
    EXPECT_EQ(without_run(resume(run, {.device = "cpu"})), unbroken) << units;
  }
}

TEST(FreeMemory, GrowsToTheNeighboursAndTheVisitsWithinItsBudget) {
  const ServiceProblem problem = problem_from(corridor_config(3));
  EXPECT_TRUE(is_sparse(problem));
  EXPECT_FALSE(is_sparse(problem_from(kFigure1)));
  StrategyLayout layout = StrategyLayout::uniform(problem, {});
  layout.grow_towards(wanted_memory(layout, {}));
  EXPECT_EQ(layout.memory, (std::vector{2, 1, 3, 1, 2, 1}));
  layout.grow_towards(wanted_memory(layout, {{0}, {1}, {0}, {1}, {0}, {2}}));
  EXPECT_EQ(layout.memory, (std::vector{3, 2, 3, 1, 2, 1}));

  // With 398 moves between its sites, three states at each make 3,582 moves, and four too many.
  StrategyLayout large = StrategyLayout::uniform(problem_from(corridor_config(100)), {});
  large.grow_towards(std::vector(200, 9));
  EXPECT_EQ(large.memory, std::vector(200, 3));
}

}  // namespace
}  // namespace rondo::test
