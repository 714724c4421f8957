#pragma once

#include "autograd_ops/evasion/evasion.h"
#include "training/settings/patrol_layout.h"
#include "training/tasks/cycle/strategy_space.h"

namespace rondo::patrol {

/// The strategies over one layout, and what an intruder takes from them. Takes and temperatures are
/// shares of the greatest worth. The map must be one region, and hold a target.
class Objective {
 public:
  /// Each move's time is rounded up to whole ticks of this length.
  Objective(const PatrolProblem& problem, const StrategyLayout& layout, Time tick,
            at::ScalarType precision, at::Device device);

  [[nodiscard]] const service::StrategySpace& space() const { return space_; }

  /// The take of the best attack, if every move of some probability counts in full.
  [[nodiscard]] at::Tensor take(const at::Tensor& probability) const;

  /// A soft maximum of the takes, in which each attack weighs as much as its move's share of all
  /// departures. It rises to the take of the best attack as the temperature, [batch], falls to 0.
  ///
  /// Unless `exact_gradient` is set, the gradient takes the states' shares to be fixed. That costs
  /// less, and trains as well.
  [[nodiscard]] at::Tensor soft_take(const at::Tensor& probability, const at::Tensor& temperature,
                                     bool exact_gradient = false) const;

 private:
  at::ScalarType precision_;
  service::StrategySpace space_;
  ops::Chain chain_;
  ops::Attacks attacks_;
};

}  // namespace rondo::patrol
