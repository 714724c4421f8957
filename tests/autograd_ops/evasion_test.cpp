#include <hwy/targets.h>

#include "core/run/parallel.h"
#include "tests/support/evasions.h"

namespace rondo::test {
namespace {

TEST(Evasion, HasGradientsThatMatchFiniteDifferences) {
  Random random(1);
  for (const bool knows_move : {true, false}) {
    const Evasions of(random, random_patrol(random, 3, 14), 2, knows_move);
    expect_finite_differences(of.function(), of.inputs());
  }
}

TEST(Evasion, MatchesItsReferenceWithEveryInstructionSetAndStride) {
  Random random(2);
  for (const int shortest_move : {1, 2, 5, 9}) {
    for (const bool knows_move : {true, false}) {
      // The largest has more targets than any vector has lanes.
      Evasions of(random, random_patrol(random, 2 * shortest_move + 3, 45, shortest_move),
                  shortest_move == 2 ? 2 : 1, knows_move);
      if (shortest_move % 4 == 1 && knows_move == (shortest_move == 5)) of.thin_out();
      const Tensors wanted = of.results(true);
      for (const auto instruction_set : hwy::SupportedAndGeneratedTargets()) {
        SCOPED_TRACE(fmt::format("{} {}", hwy::TargetName(instruction_set), shortest_move));
        hwy::SetSupportedTargetsForTest(instruction_set);
        expect_close(of.results(), wanted, 1e-10);
      }
      hwy::SetSupportedTargetsForTest(0);
    }
  }
}

TEST(Evasion, ComesToTheExactTakeAsItCools) {
  Random random(3);
  for (const bool knows_move : {true, false}) {
    Evasions of(random, random_patrol(random, 4, 20), 2, knows_move);
    of.temperature = ops::real_tensor({1e-11, 1e-11});
    EXPECT_NEAR(of.function()(of.inputs())[1].item<double>(),
                plain_take(of.problem, of.sample.strategy), 1e-9);
  }
}

TEST(Evasion, KeepsItsPrecisionInFloatsAndItsBitsOnAnyThreads) {
  Random random(4);
  Evasions of(random, random_patrol(random, 22, 600), 1, true);
  const Tensors wanted = of.results();
  of.move_to(at::kCPU, at::kFloat);
  set_thread_count(1);
  const Tensors alone = of.results();
  expect_close(alone, wanted, 1e-4);
  set_thread_count(3);
  expect_close(of.results(), alone, 0);
}

TEST(Evasion, RefusesWrongShapesAndSecondDerivatives) {
  Random random(5);
  Evasions of(random, random_patrol(random, 3, 10), 1, true);
  const at::Tensor input = of.sample.probability.clone().requires_grad_();
  EXPECT_ANY_THROW(torch::autograd::grad({mixed(of.function()({input, of.log_weight}))}, {input},
                                         {}, true, true));
  EXPECT_THROW(of.function()({input, of.log_weight.to(at::kFloat)}), c10::Error);
  EXPECT_THROW(of.function()({input, of.log_weight.slice(0, 1)}), c10::Error);
  of.attacks.worth = of.attacks.worth.repeat(2);
  EXPECT_THROW(of.function()(of.inputs()), c10::Error);
}

}  // namespace
}  // namespace rondo::test
