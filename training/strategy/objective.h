#pragma once

#include "training/strategy/mean_payoff.h"
#include "training/strategy/settings.h"
#include "training/strategy/strategy_space.h"

namespace rondo {

/// The strategies that training searches among in one region, and their mean payoff.
class Objective {
 public:
  /// Refuses, before it allocates, a strategy that would not fit in the memory limit.
  Objective(const ServiceProblem& problem, const ServiceSettings& settings,
            at::ScalarType precision, at::Device device);

  [[nodiscard]] const StrategySpace& space() const { return space_; }
  at::Tensor operator()(const StrategySpace::Chances& chances) const {
    return payoff_(chances.probability, chances.wait);
  }
  /// An estimate of how long a strategy's exact value takes on one core.
  [[nodiscard]] double exact_value_seconds() const { return exact_value_seconds_; }

 private:
  MeanPayoff plan_payoff(const ServiceProblem& problem, const ServiceSettings& settings,
                         at::ScalarType precision, at::Device device);

  double exact_value_seconds_ = 0;
  StrategySpace space_;
  MeanPayoff payoff_;
};

}  // namespace rondo
