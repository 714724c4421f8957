#include "autograd_ops/next_stop/next_stop.h"

#include <hwy/targets.h>

#include "tests/support/tensors.h"
#include "training/loop/device.h"

namespace rondo::test {
namespace {

/// Two routes of 32 lanes. A larger `sharpness` takes the chances nearer to 0 and 1.
struct Routes {
  at::Tensor stops, times;

  Routes(Random& random, int positions, int reach, double sharpness = 1) {
    const auto draws = [&](std::int64_t rows, std::int64_t columns) {
      std::vector<double> numbers(2 * rows * columns);
      for (double& number : numbers) number = random.uniform();
      return ops::real_tensor(numbers).view({2, rows, columns});
    };
    stops = (sharpness * draws(positions + reach, 32).logit()).sigmoid();
    times = 100 * draws(positions, reach);
  }

  [[nodiscard]] Tensors by_kernel(double cutoff) const {
    return value_and_gradients(
        [&](const Tensors& in) { return ops::next_stop(in[0], times, cutoff); }, {stops});
  }
  [[nodiscard]] Tensors by_reference() const {
    return value_and_gradients(
        [&](const Tensors& in) { return ops::next_stop_reference(in[0], times); }, {stops});
  }
  [[nodiscard]] Tensors by_host_grid(double cutoff) const {
    const at::Tensor weights =
        value_and_gradients([](const Tensors& in) { return in[0]; }, {by_kernel(0)[0]})[1];
    const auto [next, slopes] = ops::next_stop_on_host_grid(stops, times, cutoff, weights);
    return {next, slopes};
  }
};

TEST(NextStop, IsTheExpectedTimeToTheNextStop) {
  // The first stop is made half the time, and the second a quarter of the rest. The last is sure.
  const at::Tensor stops = ops::real_tensor({1, 0.5, 0.25, 0}).view({1, 4, 1}).expand({1, 4, 16});
  const at::Tensor times = ops::real_tensor({10, 20, 40}).view({1, 1, 3});
  EXPECT_TRUE(close(ops::next_stop(stops, times, 0),
                    at::full({1, 1, 16}, 0.5 * 10 + 0.125 * 20 + 0.375 * 40, at::kDouble), 1e-14));
}

TEST(NextStop, HasAGradientThatMatchesFiniteDifferences) {
  Random random(1);
  const Routes routes(random, 5, 4);
  expect_finite_differences(
      [&](const Tensors& in) { return ops::next_stop(in[0], routes.times, 0); }, {routes.stops});
}

TEST(NextStop, MatchesItsReferenceWithEveryInstructionSetAndOnTheGrid) {
  for (const auto instruction_set : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(instruction_set));
    hwy::SetSupportedTargetsForTest(instruction_set);
    Random random(2);
    for (const auto& [positions, reach] : {std::pair{1, 2}, {7, 30}, {21, 6}, {16, 256}}) {
      Routes routes(random, positions, reach);
      const Tensors wanted = routes.by_reference();
      expect_close(routes.by_kernel(0), wanted, 1e-12);
      expect_close(routes.by_host_grid(0), wanted, 1e-12);
      routes.stops = routes.stops.to(at::kFloat);
      routes.times = routes.times.to(at::kFloat);
      expect_close(routes.by_kernel(0), wanted, 1e-3);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(NextStop, KeepsTheSlopeOfASureStopDespiteItsCutoff) {
  Random random(3);
  const Routes routes(random, 40, 60, 200);
  expect_close(routes.by_kernel(1e-4), routes.by_reference(), 1e-3);
  expect_close(routes.by_host_grid(1e-4), routes.by_reference(), 1e-3);
}

TEST(NextStop, RefusesShapesThatDoNotFit) {
  Random random(4);
  const Routes routes(random, 5, 4);
  EXPECT_THROW(ops::next_stop(routes.stops.slice(1, 1), routes.times, 0), c10::Error);
  EXPECT_THROW(ops::next_stop(routes.stops.slice(2, 1), routes.times, 0), c10::Error);
  EXPECT_THROW(ops::next_stop(routes.stops.to(at::kFloat), routes.times, 0), c10::Error);
}

TEST(Cuda, MatchesTheCpuInTheNextStop) {
  if (!why_no_cuda().empty()) GTEST_SKIP() << why_no_cuda();
  Random random(5);
  Routes routes(random, 300, 100);
  const Tensors on_cpu = routes.by_kernel(0);
  routes.stops = routes.stops.cuda();
  routes.times = routes.times.cuda();
  expect_close(routes.by_kernel(0), on_cpu, 1e-10);
}

}  // namespace
}  // namespace rondo::test
