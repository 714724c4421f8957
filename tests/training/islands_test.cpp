#include <limits>
#include <nlohmann/json.hpp>

#include "tests/support/runs.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

struct IslandCase {
  std::string name;
  std::string config;
  std::vector<std::string> overrides;
};

class Islands : public ::testing::TestWithParam<IslandCase> {
 protected:
  static Json result_of(const Task& task) {
    Progress silent;
    return to_json(task.result(0, silent));
  }

  static void pass_finds(const Task& from, Task& to) {
    Checkpoint finds;
    from.offer(finds);
    to.take(present(Checkpoint::parse(finds.serialise(), "finds")));
  }
};

TEST_P(Islands, TakeTheTighterBoundAndTheBetterValue) {
  std::vector<std::string> overrides{"training={steps: 2, restarts: 1}"};
  overrides.insert(overrides.end(), GetParam().overrides.begin(), GetParam().overrides.end());
  Progress silent;
  const OneTorchThread one_torch_thread;
  const LoadedProblem loaded(
      Config::load(std::filesystem::path(RONDO_SOURCE) / "configs" / GetParam().config, overrides),
      {}, silent);
  const std::unique_ptr<Task> busy = loaded.trainable().task(nullptr);
  const std::unique_ptr<Task> idle = loaded.trainable().task(nullptr);
  busy->begin(Cutoff::never());
  idle->begin(Cutoff::never());
  const double plain_bound = result_of(*idle)["bound"];
  Adam optimiser(loaded.trainable().loop().adam);
  for (int unit = 0; result_of(*busy)["bound"] >= plain_bound; ++unit) {
    ASSERT_FALSE(busy->finished()) << "this case has no tighter bound to share";
    StepContext context{optimiser, Random(unit), std::numeric_limits<double>::infinity()};
    busy->advance(context);
  }
  const Json found = result_of(*busy);

  pass_finds(*idle, *busy);
  EXPECT_EQ(result_of(*busy)["bound"], found["bound"]);
  pass_finds(*busy, *idle);
  EXPECT_EQ(result_of(*idle)["bound"], found["bound"]);
  EXPECT_GE(present(idle->best_value()), present(busy->best_value()));

  Checkpoint checkpoint;
  idle->save(checkpoint);
  const std::unique_ptr<Task> resumed = loaded.trainable().task(nullptr);
  resumed->load(checkpoint);
  EXPECT_EQ(result_of(*resumed)["bound"], found["bound"]);
}

INSTANTIATE_TEST_SUITE_P(
    EveryTask, Islands,
    ::testing::Values(IslandCase{"Round", "vending.yaml"},
                      IslandCase{"Agents", "vending.yaml", {"agents=2"}},
                      IslandCase{"Path", "collection.yaml", {"horizon=40", "search.exact=false"}},
                      IslandCase{"Patrol", "museum.yaml"}, IslandCase{"Rota", "coolers.yaml"}),
    [](const auto& given) { return given.param.name; });

}  // namespace
}  // namespace rondo::test
