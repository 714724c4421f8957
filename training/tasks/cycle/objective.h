#pragma once

#include <optional>

#include "training/settings/service.h"
#include "training/tasks/cycle/mean_payoff.h"
#include "training/tasks/cycle/strategy_space.h"

namespace rondo::service {

/// The strategies that training searches among in one region, and their mean payoff.
class Objective {
 public:
  /// Refuses, before it allocates, a strategy that would not fit in the memory limit. It refers to
  /// the problem.
  Objective(const ServiceProblem& problem, const ServiceSettings& settings,
            const StrategyLayout& layout, at::ScalarType precision, at::Device device);

  [[nodiscard]] const StrategySpace& space() const { return space_; }
  /// The first call makes the payoff's tables, which may take seconds that a search could use.
  at::Tensor operator()(const StrategySpace::Chances& chances);
  /// An estimate of how long a strategy's exact value takes on one core.
  [[nodiscard]] double exact_value_seconds() const { return exact_value_seconds_; }

 private:
  const ServiceProblem& problem_;
  at::ScalarType precision_;
  at::Device device_;
  StrategySpace space_;
  ops::Chain chain_;
  PricingPlan plan_;
  double exact_value_seconds_ = 0;
  std::optional<MeanPayoff> payoff_;
};

}  // namespace rondo::service
