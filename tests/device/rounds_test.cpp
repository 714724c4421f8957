#include <ATen/ATen.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "autograd_ops/grid/block.h"
#include "tests/device/stand_in.h"
#include "tests/device/workloads.h"
#include "tests/support/runs.h"
#include "training/loop/adam.h"

namespace rondo::test {
namespace {

/// A round's task, which is taken a unit at a time.
struct Round {
  std::unique_ptr<Task> task;
  Adam optimiser{{}};

  Round(const std::string& yaml, const std::vector<std::string>& overrides, at::Device device) {
    Progress silent;
    task = LoadedProblem(Config({"plan.yaml", yaml}, {}, overrides), {}, silent)
               .trainable()
               .task(&device);
  }

  Json advance() {
    StepContext context{optimiser, Random(1), 100};
    return task->advance(context);
  }
  [[nodiscard]] Checkpoint saved() const {
    Checkpoint checkpoint;
    task->save(checkpoint);
    return checkpoint;
  }
  [[nodiscard]] double training_value() const {
    return saved().number<double>("region0.gradient.training_value");
  }
  [[nodiscard]] std::int64_t slices_of_search() const {
    return saved().array<std::int64_t>("region0.search.counts").at(1);
  }
};

TEST_F(OnDevice, ARoundStaysUnderItsBoundOnACorridorWithTwoBusyEnds) {
  constexpr int kSites = 16;
  std::string yaml = "problem: service\nsites:\n";
  std::string edges;
  for (int site = 0; site < kSites; ++site) {
    const bool at_an_end = site < 2 || site >= kSites - 2;
    yaml += fmt::format("  - {{id: s{}{}}}\n", site, at_an_end ? ", every: 2, pays: 2" : "");
    if (site > 0) edges += fmt::format("[s{0}, s{1}, 1], [s{1}, s{0}, 1], ", site - 1, site);
  }
  Round round(yaml + "travel: {edges: [" + edges + "]}",
              {"training={steps: 200, restarts: 4, batch: 4, memory: 1, route_moves: 10}",
               "search.enabled=false"},
              device);
  double highest = -std::numeric_limits<double>::infinity();
  while (!round.task->finished()) {
    for (const double value : round.advance()["strategy_values"].get<std::vector<double>>()) {
      ASSERT_TRUE(std::isfinite(value));
      highest = std::max(highest, value);
    }
  }
  // At best one end earns 2 for each unit of time, and the other loses as much.
  EXPECT_NEAR(highest, 0, 1e-3);
}

TEST_F(OnStandIn, ARoundNeverKeepsAValueThatIsNotFinite) {
  for (const double spoilt : {std::numeric_limits<double>::infinity(), std::nan("")}) {
    stand_in().traits.spoil = [&](const at::Tensor& copy) {
      if (copy.dim() == 1) copy[0] = spoilt;
    };
    Round round(kFigure1, {"training.memory=1"}, device);
    const Json values = round.advance()["strategy_values"];
    EXPECT_FALSE(std::isfinite(values[0].get<double>()));
    EXPECT_EQ(round.training_value(), values[1]);
  }
}

TEST_F(OnDevice, ARoundOfAThousandSitesIsNotRefused) {
  EXPECT_NO_THROW(Round(due_sites(1000, 5000), {"training.memory_limit_gb=1"}, device));
}

TEST_F(OnStandIn, ARoundNeedsNoDenseMatrixAndNoMoreThanItsEstimate) {
  constexpr int kSites = 400;
  stand_in().traits.workspace_bytes = ops::kGridWorkspaceBytes;
  stand_in().traits.shared_bytes = 0;
  const auto peak_of_a_step = [&](const std::string& yaml, std::vector<std::string> overrides) {
    overrides.insert(overrides.end(), {"training.memory=1", "training.route_moves=1"});
    stand_in().peak_bytes = 0;
    Round(yaml, overrides, device).advance();
    const auto peak = static_cast<double>(stand_in().peak_bytes);
    overrides.push_back(fmt::format("training.memory_limit_gb={}", peak / 1e9));
    EXPECT_TRUE(refuses([&] { Round(yaml, overrides, device); }, {"GB"})) << peak;
    return peak;
  };
  Random random(1);
  const auto all_due_within = [&](int time) {
    return scattered_config(random, kSites, [&](int /*site*/) { return time; });
  };
  // The resolvent's 32 points would each need a matrix of complex doubles.
  EXPECT_LT(peak_of_a_step(all_due_within(5000), {"training.batch=1"}),
            32 * 16 * kSites * kSites / 4);
  // With no horizon to price, only the invariant distribution and the means over moves are left.
  EXPECT_LT(peak_of_a_step(all_due_within(1), {"training.batch=4"}), 4 * 8 * kSites * kSites);
  peak_of_a_step(due_sites(30, 40), {"training.batch=4", "training.gradient=exact"});
}

TEST_F(OnStandIn, ARoundByTheClockSearchesWhileItsGpuIsBusy) {
  stand_in().traits.busy_looks = 2;
  for (const auto& [memory, stage] : {std::pair{"null", "laps"}, {"1", "gradient"}}) {
    const auto slices_in_first_unit = [&](const std::string& end, at::Device on) {
      Round round(due_sites(12, 60),
                  {end, fmt::format("training.memory={}", memory), "search.exact=false"}, on);
      EXPECT_EQ(round.advance()["stage"], stage);
      return round.slices_of_search();
    };
    EXPECT_EQ(slices_in_first_unit("training.time_limit=100s", device), 2) << stage;
    EXPECT_EQ(slices_in_first_unit("training.time_limit=100s", at::kCPU), 0);
    EXPECT_EQ(slices_in_first_unit("training.steps=5", device), 0);
  }
}

TEST_F(OnStandIn, ALargeBatchTakesNoMoreOperationsAndSamplesOnlyItsBest) {
  for (const auto& [memory, values] : {std::pair{"null", "estimates"}, {"1", "strategy_values"}}) {
    std::vector<std::int64_t> operations;
    for (const int batch : {20, 200}) {
      Round round(
          due_sites(5, 20),
          {fmt::format("training={{batch: {0}, restarts: {0}, memory: {1}, route_moves: 50}}",
                       batch, memory)},
          device);
      stand_in().operations = 0;
      const Json line = round.advance();
      operations.push_back(stand_in().operations);
      ASSERT_EQ(line[values].size(), batch);
      std::vector<double> sampled;
      std::vector<double> others;
      for (int item = 0; item < batch; ++item) {
        (std::isfinite(line["cycle_values"][item].get<double>()) ? sampled : others)
            .push_back(line[values][item]);
      }
      ASSERT_EQ(sampled.size(), 16);
      EXPECT_GE(std::ranges::min(sampled), std::ranges::max(others));
    }
    EXPECT_EQ(operations[0], operations[1]);
  }
}

}  // namespace
}  // namespace rondo::test
