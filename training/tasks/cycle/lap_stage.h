#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "core/search/geometric_schedule.h"
#include "core/search/state_archive.h"
#include "core/service/cycle/incumbent.h"
#include "training/loop/task.h"
#include "training/settings/service.h"
#include "training/tasks/cycle/lap_objective.h"
#include "training/tasks/cycle/lap_starts.h"
#include "training/tasks/step_metrics.h"

namespace rondo::service {

/// What is added to the value while lap strategies train. Each weight is a share of what the sites
/// can earn.
struct LapLossParams {
  /// The entropy keeps the choices soft until neighbours have agreed on their laps. Its weight
  /// falls along a straight line, and is gone when this share of the steps is.
  double entropy = 0.13;
  double entropy_ends = 0.85;
  /// A strategy keeps nearly the period that it first settles on. So each is held near a period
  /// of its own at first, by the square of the logarithm of their ratio.
  double period = 1;
  double period_ends = 0.5;
  /// Laps of unlike lengths make uneven gaps, which the value does not see.
  double unevenness = 0.2;
  /// The payoffs are blurred over so many octaves of the gap.
  GeometricSchedule blur{0.4, 0.06};
};

struct LapStageParams {
  /// A batch takes this multiple of `training.steps`. A step is far quicker than the paper's.
  int steps_factor = 2;
  /// Adam moves each parameter at the run's learning rate, and these scale its effect.
  double logit_scale = 0.8;
  double wait_scale = 0.3;
  /// A unit of work takes as many steps as make about this many sites, and at most the next.
  int sites_in_a_unit = 5000;
  int most_steps_in_a_unit = 10;
  /// A `training.batch` above the usual number of strategies takes its place, within the memory
  /// limit. A step takes about these bytes for each site of each strategy.
  double bytes_for_a_site = 6000;
  LapLossParams loss;
  LapStartParams starts;
};

/// Trains batches of lap strategies in one region, and cuts cycles from them. The strategies of a
/// batch differ in their orders, their numbers of laps and their periods. Each batch after the
/// first looks near the best plan so far.
class LapStage {
 public:
  LapStage(const CycleSearchData& data, const ServiceSettings& settings, at::Device device,
           std::string name);

  /// Starts a batch, unless one is under way, and takes some steps. The batch starts near `guide`
  /// too, unless that is empty.
  LapStep advance(const LapPlan& guide, StepContext& context);

  [[nodiscard]] bool under_way() const { return state_.batches_begun > 0 && state_.step < steps(); }
  /// This counts a fraction for a batch that is under way.
  [[nodiscard]] double batches_done() const;

  /// The best cycle so far, and the plan that it follows.
  [[nodiscard]] const CycleIncumbent& sampled() const { return sampled_; }
  [[nodiscard]] const LapPlan& plan() const { return plan_; }
  /// That plan as a strategy that makes each move for sure, and its exact value. A strategy's waits
  /// can only be random, so it has none.
  [[nodiscard]] const Strategy& strategy() const { return strategy_; }
  [[nodiscard]] double strategy_value() const { return strategy_value_; }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);
  void add_learned(Learned& learned) const;
  /// Writes the best plan so far. `save` omits it, and `load` needs it.
  void offer(Checkpoint& finds) const;
  void take(const Checkpoint& finds);

 private:
  struct State {
    int batches_begun = 0;
    int step = 0;  ///< The steps that the current batch has taken.

    void lay_out(StateArchive& archive) { archive.array<int>(".position", batches_begun, step); }
  };

  [[nodiscard]] int steps() const;
  void restart(const LapPlan& guide, StepContext& context);
  void set_parameters(const std::vector<double>& parameters);
  const LapObjective& objective();
  LapObjective::Estimate step(StepContext& context);
  /// Returns the value of the best cycle of each strategy. Only those in `items` give any.
  std::vector<double> cut_cycles(const LapObjective::Estimate& estimate,
                                 const std::vector<std::int64_t>& items, const Random& random);
  void challenge(const LapPlan& plan, const CycleIncumbent& cycle);

  const CycleSearchData& data_;
  const ServiceSettings& settings_;
  LapStageParams params_;
  at::Device device_;
  std::string name_;
  double earnings_;
  std::optional<EvenGapRates> rates_;      ///< It is made for the first step.
  std::optional<LapObjective> objective_;  ///< It is made for each batch.

  State state_;
  std::vector<LapLayout> layouts_;
  std::vector<double> periods_;  ///< Those that the strategies are held near at first.
  at::Tensor held_near_;         ///< The same, on the device.
  /// [batch, patterns + 1, sites]: the logits, and then a row that starts with the wait.
  at::Tensor parameters_;
  LapPlan plan_;
  CycleIncumbent sampled_;
  Strategy strategy_;
  double strategy_value_ = -std::numeric_limits<double>::infinity();
};

}  // namespace rondo::service
