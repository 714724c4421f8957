#pragma once

#include <limits>
#include <memory>
#include <string>

#include "core/search/state_archive.h"
#include "core/service/cycle/incumbent.h"
#include "training/loop/task.h"
#include "training/tasks/cycle/objective.h"
#include "training/tasks/step_metrics.h"

namespace rondo::service {

/// How much is sampled from each strategy after a step, unless the config says.
struct SamplingParams {
  /// A cycle may be as long as the paper's, or have this many stops for each site if that is more.
  int papers_longest_cycle = 300;
  int stops_per_site = 2;
  /// A route's moves times the longest cycle stay within the budget. It is the paper's where no
  /// search follows.
  int budget_with_search = 3'000'000;
  int budget_alone = 30'000'000;
  /// A route has at most so many moves for each site, but always holds so many longest cycles.
  int most_moves_per_site = 2000;
  int fewest_cycles = 2;
  /// A route that comes back often has so many cycles that pricing them all would dwarf the step.
  /// So pricing stops after this multiple of the budget.
  double most_work = 3;
};

struct GradientStageParams {
  /// An even start divides random logits by this. A little noise stays, to tell memory states
  /// apart.
  double even_start_damping = 100;
  /// The chance of each move that a start would not make. A schedule leaves room to depart from it.
  /// An earlier strategy leaves so little that it keeps its value.
  double leak_from_a_schedule = 1e-3;
  double leak_from_a_strategy = 1e-9;
  SamplingParams sampling;
};

/// Runs the paper's method in one region, a step at a time. Its Algorithm 1 trains a batch of
/// restarts, and its Algorithm 2 samples a cycle from each of them after every step.
class GradientStage {
 public:
  GradientStage(const ServiceProblem& problem, const ServiceSettings& settings, at::Device device,
                std::string name);

  /// Makes the first restart begin at this strategy, unless it has no moves. Call this before any
  /// restart, and before `load`.
  void start_from(Strategy earlier);
  /// Starts the next `count` restarts. The last of them starts near `guide`, unless that is empty.
  /// Where the settings leave the memory open, it may grow first.
  void restart(int count, const Schedule& guide, StepContext& context);
  /// If this is abandoned, either the step was not taken or only its cycles are lost.
  StrategyStep step(StepContext& context);

  [[nodiscard]] int restarts_begun() const { return state_.restarts_begun; }
  /// Whether the current restarts have steps left.
  [[nodiscard]] bool under_way() const {
    return state_.restarts_begun > 0 && state_.step < settings_.steps;
  }
  /// This counts a fraction for each restart that is under way.
  [[nodiscard]] double restarts_done() const;

  /// The best strategy so far, by the value that training sees. It has no moves before the first
  /// step.
  [[nodiscard]] const Strategy& strategy() const { return strategy_; }
  [[nodiscard]] double training_value() const { return training_value_; }
  [[nodiscard]] const CycleIncumbent& sampled() const { return sampled_; }
  /// An estimate of how long the strategy's exact value takes on one core.
  [[nodiscard]] double exact_value_seconds() const { return objective_->exact_value_seconds(); }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);
  void add_learned(Learned& learned) const;
  /// Writes the best strategy and the best cycle so far. `save` omits them, and `load` needs them.
  void offer(Checkpoint& finds) const;
  void take(const Checkpoint& finds);

 private:
  struct State {
    int restarts_begun = 0;
    int step = 0;  ///< The steps that the current restarts have taken.

    void lay_out(StateArchive& archive) { archive.array<int>(".position", restarts_begun, step); }
  };

  void set_layout(StrategyLayout layout);
  void grow_memory(const Schedule& cycle);
  [[nodiscard]] std::vector<double> start_logits(bool from_earlier, const Schedule& guide,
                                                 Random random) const;
  void set_logits(const std::vector<double>& logits);
  [[nodiscard]] CycleIncumbent sample(const Strategy& strategy, Random random) const;
  [[nodiscard]] bool improves(double value) const;

  const ServiceProblem& problem_;
  const ServiceSettings& settings_;
  GradientStageParams params_;
  at::Device device_;
  std::string name_;
  Strategy earlier_;
  bool chooses_memory_;
  StrategyLayout layout_;
  std::unique_ptr<Objective> objective_;

  at::Tensor logits_;
  State state_;
  Strategy strategy_;
  double training_value_ = -std::numeric_limits<double>::infinity();
  CycleIncumbent sampled_;
};

}  // namespace rondo::service
