#include <hwy/targets.h>

#include "autograd_ops/invariant/invariant.h"
#include "core/run/parallel.h"
#include "tests/support/tensors.h"
#include "training/loop/device.h"
#include "training/tasks/cycle/mean_payoff.h"

namespace rondo::test {
namespace {

using namespace service;

using at::Tensor;

/// Each operation as a function of its differentiable inputs, on a device.
struct Operations : Sample {
  Tensor start;
  ops::Targets targets;
  ops::Probes probes;

  Operations(Random& random, int sites, int memory, int longest_gap = 40, int shortest_move = 1)
      : Sample(random, random_problem(random, sites, longest_gap, shortest_move), memory),
        start(ops::invariant(probability, chain)),
        targets(targets_for(problem, sites_of(strategy), at::kDouble)) {
    const Tensor states = at::arange(chain.states(), at::kLong);
    const Tensor frequencies = at::linspace(0, 2, 11, at::kDouble);
    probes = {at::complex(0.05 + frequencies / 9, frequencies), states, states - states % memory};
  }

  void move_to(at::Device device) {
    chain = chain.to(device);
    for (Tensor* tensor : {&probability, &wait, &start, &targets.sites, &targets.horizons,
                           &targets.payoff, &probes.points, &probes.rows, &probes.columns}) {
      *tensor = tensor->to(device);
    }
  }

  [[nodiscard]] TensorFunction invariant(decltype(&ops::invariant) kernel = ops::invariant) const {
    return [=, this](const Tensors& in) { return kernel(in[0], chain); };
  }
  [[nodiscard]] TensorFunction first_visit(
      decltype(&ops::first_visit) kernel = ops::first_visit) const {
    return [=, this](const Tensors& in) { return kernel(in[0], in[1], in[2], targets, chain); };
  }
  [[nodiscard]] TensorFunction resolvent(decltype(&ops::resolvent) kernel = ops::resolvent) const {
    return [=, this](const Tensors& in) { return kernel(in[0], in[1], probes, chain); };
  }

  /// All three operations' values and gradients.
  [[nodiscard]] Tensors everything(bool by_reference = false) const {
    Tensors all = value_and_gradients(
        invariant(by_reference ? ops::invariant_reference : ops::invariant), {probability});
    for (const Tensors& more :
         {value_and_gradients(
              first_visit(by_reference ? ops::first_visit_reference : ops::first_visit),
              {probability, wait, start}),
          value_and_gradients(resolvent(by_reference ? ops::resolvent_reference : ops::resolvent),
                              {probability, wait})}) {
      all.insert(all.end(), more.begin(), more.end());
    }
    return all;
  }
};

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
  ServiceProblem problem = random_problem(random, 30, 60);
  for (int from = 0; from < 30; ++from) {
    for (int to = 0; to < 30; ++to) {
      if (to != (from + 1) % 30 && random.chance(0.93))
        problem.travel_times[problem.pair(from, to)] = ServiceProblem::kNoMove;
    }
  }
  Operations of(random, 30, 2);
  static_cast<Sample&>(of) = Sample(random, problem, 2);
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

TEST(DeviceKernels, MatchTheReferenceWhenRunOnTheHost) {
  Random random(7);
  for (const int shortest_move : {1, 4}) {
    const Operations of(random, 9, 2, 50, shortest_move);
    Tensors wanted = value_and_gradients(
        [&](const Tensors& in) { return of.first_visit(ops::first_visit_reference)(in).sum(); },
        {of.probability, of.wait, of.start});
    wanted.erase(wanted.begin());
    // Threads in either order must agree, and so must one launch and many.
    for (const bool reversed : {false, true}) {
      const auto [by_probability, by_wait, by_start] =
          ops::first_visit_slopes_on_host_grid(of.probability, of.wait, of.start, of.targets,
                                               of.chain, reversed ? 100'000 : 1 << 30, reversed);
      expect_close({by_probability, by_wait, by_start}, wanted, 1e-10);
    }
  }
}

TEST(DeviceKernels, HaveBackwardPassesThatMatchTheCpus) {
  Random random(8);
  const Operations of(random, 6, 2);
  const auto incoming = [](const Tensor& value) {
    return value_and_gradients([](const Tensors& in) { return in[0]; }, {value})[1];
  };
  const Tensors shares = value_and_gradients(of.invariant(), {of.probability});
  EXPECT_TRUE(close(
      ops::invariant_backward_reference(incoming(shares[0]), of.probability, shares[0], of.chain),
      shares[1], 1e-10));
  const Tensors entries = value_and_gradients(of.resolvent(), {of.probability, of.wait});
  const auto [by_probability, by_wait] = ops::resolvent_backward_reference(
      incoming(entries[0]), of.probability, of.wait, of.probes, of.chain);
  expect_close({by_probability, by_wait}, {entries[1], entries[2]}, 1e-10);
}

TEST(Cuda, MatchesTheCpuInEveryOperation) {
  if (!why_no_cuda().empty()) GTEST_SKIP() << why_no_cuda();
  Random random(9);
  Operations of(random, 20, 2, 150, 3);
  const Tensors on_cpu = of.everything();
  of.move_to(at::kCUDA);
  expect_close(of.everything(), on_cpu, 1e-9);
}

}  // namespace
}  // namespace rondo::test
