#pragma once

#include <ATen/ATen.h>
#include <torch/csrc/autograd/autograd.h>

#include <functional>

#include "tests/support/support.h"
#include "training/tasks/cycle/mean_payoff.h"

namespace rondo::test {

using Tensors = std::vector<at::Tensor>;
using TensorFunction = std::function<at::Tensor(const Tensors&)>;

/// A problem, and a batch of two random strategies over the same moves.
struct Sample {
  service::ServiceProblem problem;
  service::Strategy strategy;
  ops::Chain chain;
  at::Tensor probability, wait;

  Sample(Random& random, service::ServiceProblem its_problem, int memory, double sharpness = 1)
      : problem(std::move(its_problem)) {
    std::vector<double> chances;
    std::vector<double> waits;
    for (int item = 0; item < 2; ++item) {
      strategy = random_strategy(random, problem, memory, sharpness);
      for (const service::Strategy::Move& move : strategy.moves) {
        chances.push_back(move.probability);
        waits.push_back(move.wait);
      }
    }
    chain = service::chain_of(problem, strategy);
    probability = ops::real_tensor(chances).view({2, -1});
    wait = ops::real_tensor(waits).view({2, -1});
  }
};

inline ::testing::AssertionResult close(const at::Tensor& found, const at::Tensor& wanted,
                                        double tolerance) {
  if (found.sizes() != wanted.sizes()) return ::testing::AssertionFailure() << "the shapes differ";
  const auto error = (found.cpu() - wanted.cpu()).abs().max().item<double>();
  const double allowed = tolerance * (1 + wanted.abs().max().item<double>());
  if (error <= allowed) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure()
         << "off by " << error << ", where " << allowed << " is allowed";
}

/// One real number that depends differently on each element, real or complex.
inline at::Tensor mixed(const at::Tensor& values) {
  const at::Tensor reals = (values.is_complex() ? at::view_as_real(values) : values).flatten();
  return (reals * at::arange(reals.numel(), reals.options().requires_grad(false)).cos()).sum();
}

/// A function's value, and then the gradient of its mix by each input.
inline Tensors value_and_gradients(const TensorFunction& function, Tensors inputs) {
  for (at::Tensor& input : inputs) input = input.detach().clone().requires_grad_();
  const at::Tensor value = function(inputs);
  Tensors results = torch::autograd::grad({mixed(value)}, inputs);
  results.insert(results.begin(), value.detach());
  return results;
}

inline void expect_close(const Tensors& found, const Tensors& wanted, double tolerance) {
  ASSERT_EQ(found.size(), wanted.size());
  for (size_t at = 0; at < found.size(); ++at)
    EXPECT_TRUE(close(found[at], wanted[at], tolerance)) << "part " << at;
}

inline void expect_finite_differences(const TensorFunction& function, Tensors inputs) {
  constexpr double kStep = 1e-6;
  const Tensors found = value_and_gradients(function, inputs);
  for (size_t at = 0; at < inputs.size(); ++at) {
    inputs[at] = inputs[at].clone();
    std::vector<double> slopes;
    for (double& element : ops::elements<double>(inputs[at])) {
      const double middle = std::exchange(element, element + kStep);
      const auto above = mixed(function(inputs)).item<double>();
      element = middle - kStep;
      slopes.push_back((above - mixed(function(inputs)).item<double>()) / (2 * kStep));
      element = middle;
    }
    EXPECT_TRUE(close(found[at + 1].flatten(), ops::real_tensor(slopes), 1e-6)) << "input " << at;
  }
}

}  // namespace rondo::test
