#include <hwy/targets.h>

#include "autograd_ops/invariant/invariant.h"
#include "core/run/parallel.h"
#include "tests/support/operations.h"
#include "training/tasks/cycle/mean_payoff.h"

namespace rondo::test {
namespace {

using namespace service;

using at::Tensor;

TEST(Operations, HaveGradientsThatMatchFiniteDifferences) {
  Random random(1);
  for (const int memory : {1, 2}) {
    const Operations of(random, 3, memory);
    expect_finite_differences(of.invariant(), {of.probability});
    expect_finite_differences(of.first_visit(), {of.probability, of.wait, of.start});
    expect_finite_differences(of.resolvent(), {of.probability, of.wait});
  }
}

TEST(Operations, MatchTheirReferencesWithEveryInstructionSet) {
  for (const auto instruction_set : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(instruction_set));
    hwy::SetSupportedTargetsForTest(instruction_set);
    Random random(2);
    for (const int shortest_move : {1, 2, 5, 9}) {
      const Operations of(random, 2 * shortest_move + 1, 1 + shortest_move % 2, 150, shortest_move);
      expect_close(of.everything(), of.everything(true), 1e-10);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Operations, MatchTheirReferencesOnASparseChain) {
  Random random(3);
  const Operations of = Operations::sparse(random);
  EXPECT_LT(of.chain.pattern().entries(), 60 * 60 / 2);
  expect_close(of.everything(), of.everything(true), 1e-9);
}

TEST(Operations, GiveTheSameBitsWithAnyNumberOfThreads) {
  Random random(4);
  const Operations of(random, 20, 1);
  set_thread_count(1);
  const Tensors alone = of.everything();
  set_thread_count(3);
  expect_close(of.everything(), alone, 0);
}

TEST(Operations, RefuseWrongShapesAndSecondDerivatives) {
  Random random(5);
  const Operations of(random, 3, 1);
  EXPECT_THROW(ops::invariant(of.probability[0], of.chain), c10::Error);
  EXPECT_THROW(of.first_visit()({of.probability, of.wait.to(at::kFloat), of.start}), c10::Error);
  EXPECT_THROW(of.resolvent()({of.probability, of.wait.slice(0, 1)}), c10::Error);
  const Tensor input = of.probability.clone().requires_grad_();
  for (const TensorFunction& function : {of.invariant(), of.first_visit(), of.resolvent()}) {
    const Tensor value = mixed(function({input, of.wait, of.start}));
    EXPECT_ANY_THROW(torch::autograd::grad({value}, {input}, {}, true, true));
  }
}

TEST(Invariant, KeepsThePrecisionOfARareState) {
  const ServiceProblem problem = problem_from(kFigure1);
  const Strategy strategy{{{0, 0}, {1, 0}}, {{0, 0}, {0, 1}, {1, 0}}};
  const Tensor share =
      ops::invariant(ops::real_tensor({1, 1e-30, 1}).unsqueeze(0), chain_of(problem, strategy));
  EXPECT_DOUBLE_EQ(share[0][1].item<double>(), 1e-30);
}

TEST(FirstVisit, GivesTheSameValueInFloatsAndWithoutGradients) {
  Random random(6);
  Operations of(random, 5, 1, 2000);
  const Tensor value =
      value_and_gradients(of.first_visit(), {of.probability, of.wait, of.start})[0];
  EXPECT_TRUE(close(of.first_visit()({of.probability, of.wait, of.start}), value, 1e-13));
  of.targets.payoff = of.targets.payoff.to(at::kFloat);
  EXPECT_TRUE(close(of.first_visit()({of.probability.to(at::kFloat), of.wait.to(at::kFloat),
                                      of.start.to(at::kFloat)}),
                    value, 1e-4));
}

}  // namespace
}  // namespace rondo::test
