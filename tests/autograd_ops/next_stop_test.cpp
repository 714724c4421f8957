#include "autograd_ops/next_stop/next_stop.h"

#include <hwy/targets.h>

#include "tests/support/operations.h"

namespace rondo::test {
namespace {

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

TEST(NextStop, MatchesItsReferenceWithEveryInstructionSet) {
  for (const auto instruction_set : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(instruction_set));
    hwy::SetSupportedTargetsForTest(instruction_set);
    Random random(2);
    for (const auto& [positions, reach] : {std::pair{1, 2}, {7, 30}, {21, 6}, {16, 256}}) {
      Routes routes(random, positions, reach);
      const Tensors wanted = routes.by_reference();
      expect_close(routes.by_kernel(0), wanted, 1e-12);
      routes.move_to(at::kCPU, at::kFloat);
      expect_close(routes.by_kernel(0), wanted, 1e-3);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(NextStop, KeepsTheSlopeOfASureStopDespiteItsCutoff) {
  Random random(3);
  const Routes routes(random, 40, 60, 200);
  expect_close(routes.by_kernel(1e-4), routes.by_reference(), 1e-3);
}

TEST(NextStop, RefusesShapesThatDoNotFit) {
  Random random(4);
  const Routes routes(random, 5, 4);
  EXPECT_THROW(ops::next_stop(routes.stops.slice(1, 1), routes.times, 0), c10::Error);
  EXPECT_THROW(ops::next_stop(routes.stops.slice(2, 1), routes.times, 0), c10::Error);
  EXPECT_THROW(ops::next_stop(routes.stops.to(at::kFloat), routes.times, 0), c10::Error);
}

}  // namespace
}  // namespace rondo::test
