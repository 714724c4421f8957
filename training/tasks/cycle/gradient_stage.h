#pragma once

#include <string>

#include "training/loop/task.h"
#include "training/tasks/cycle/objective.h"

namespace rondo::service {

/// The paper's method in one region, a step at a time: its Algorithm 1 on a batch of restarts, and
/// its Algorithm 2 on each of them after every step.
class GradientStage {
 public:
  GradientStage(const ServiceProblem& problem, const ServiceSettings& settings, at::Device device,
                std::string name);

  /// Starts the next `count` restarts. The last of them starts near `guide`, unless that is empty.
  void restart(int count, const Schedule& guide, StepContext& context);
  /// Returns the step's metrics.
  Json step(StepContext& context);

  [[nodiscard]] int restarts_begun() const { return restarts_begun_; }
  /// Whether the current restarts have steps left.
  [[nodiscard]] bool under_way() const { return restarts_begun_ > 0 && step_ < settings_.steps; }
  /// Restarts, with a fraction for those under way.
  [[nodiscard]] double restarts_done() const;

  /// The best so far, by the value that training sees. It has no moves before the first step.
  [[nodiscard]] const Strategy& strategy() const { return strategy_; }
  [[nodiscard]] double training_value() const { return training_value_; }
  [[nodiscard]] const Champion& sampled() const { return sampled_; }
  /// An estimate of how long the strategy's exact value takes on one core.
  [[nodiscard]] double exact_value_seconds() const { return objective_.exact_value_seconds(); }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);
  /// The best strategy and the best cycle so far, which `save` leaves to this.
  void offer(Checkpoint& finds) const;
  void take(const Checkpoint& finds);

 private:
  void set_logits(const std::vector<double>& logits);
  [[nodiscard]] Champion sample(const Strategy& strategy, Random random) const;

  const ServiceProblem& problem_;
  const ServiceSettings& settings_;
  at::Device device_;
  std::string name_;
  Objective objective_;

  at::Tensor logits_;
  int restarts_begun_ = 0;
  int step_ = 0;
  Strategy strategy_;
  double training_value_ = -std::numeric_limits<double>::infinity();
  Champion sampled_;
};

}  // namespace rondo::service
