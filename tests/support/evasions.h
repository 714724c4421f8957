#pragma once

#include "autograd_ops/evasion/evasion.h"
#include "tests/support/patrols.h"
#include "tests/support/tensors.h"

namespace rondo::test {

/// Inputs of the evasion operation: two random strategies on a random patrol.
struct Evasions {
  patrol::PatrolProblem problem;
  Sample sample;
  at::Tensor log_weight;
  at::Tensor temperature = ops::real_tensor({0.3, 0.04});
  ops::Attacks attacks;

  Evasions(Random& random, patrol::PatrolProblem its_problem, int memory, bool knows_move)
      : problem(std::move(its_problem)),
        sample(random, problem.map, memory),
        log_weight(sample.probability.flip(1).log()) {
    problem.sees = knows_move ? patrol::Sees::kMove : patrol::Sees::kPosition;
    const auto column = [&](auto field) {
      std::vector<double> numbers;
      numbers.reserve(problem.targets.size());
      for (const patrol::Target& target : problem.targets)
        numbers.push_back(static_cast<double>(target.*field));
      return ops::real_tensor(numbers);
    };
    attacks = {column(&patrol::Target::site).to(at::kLong),
               column(&patrol::Target::attack_time).to(at::kLong),
               column(&patrol::Target::worth),
               column(&patrol::Target::detection),
               problem.longest_attack(),
               knows_move};
  }

  /// Leaves out every move of the first state, and a third of the others.
  void thin_out() {
    const at::Tensor kept = (at::arange(sample.chain.moves()) % 3 != 0) & (sample.chain.source > 0);
    sample.probability = sample.probability * kept;
  }

  void move_to(at::Device device, at::ScalarType precision) {
    for (at::Tensor* numbers : {&sample.probability, &log_weight, &temperature})
      *numbers = numbers->to(device, precision);
    sample.chain = sample.chain.to(device);
    attacks = attacks.to(device, precision);
  }

  [[nodiscard]] TensorFunction function(bool by_reference = false) const {
    return [this,
            operation = by_reference ? ops::evasion_reference : ops::evasion](const Tensors& in) {
      return operation(in[0], in[1], temperature, attacks, sample.chain);
    };
  }
  [[nodiscard]] Tensors inputs() const { return {sample.probability, log_weight}; }
  [[nodiscard]] Tensors results(bool by_reference = false) const {
    return value_and_gradients(function(by_reference), inputs());
  }
};

}  // namespace rondo::test
