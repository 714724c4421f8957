#pragma once

#include <optional>

#include "core/repair/rules.h"
#include "core/repair/tuning.h"
#include "training/tasks/repair/curriculum.h"
#include "training/tasks/repair/learner.h"

namespace rondo::repair {

/// Trains the meta agent for a fleet. It first tunes the rules, of which one is the agent's prior,
/// and plans the integer programme. Then the agent and the plain PPO take turns.
class RepairTask : public Task {
 public:
  /// The part of a run's checkpoint that another run can start from, if it is a repair run's.
  static std::optional<Checkpoint> agent_in(const Checkpoint& run);

  static double risk_aversion_in(const Checkpoint& run);

  /// Starts from the `earlier` agent, if that does better here than a new one.
  RepairTask(Fleet fleet, RepairSettings settings, std::optional<Checkpoint> earlier,
             at::Device device);

  Json advance(StepContext& context) override;
  [[nodiscard]] bool finished() const override;
  void rehearse(StepContext& context) override { meta_.rehearse(settings_.ppo, context); }
  [[nodiscard]] double fraction_done() const override;
  [[nodiscard]] std::string status() const override;
  [[nodiscard]] std::optional<double> best_value() const override;
  void save(Checkpoint& checkpoint) const override;
  void load(const Checkpoint& checkpoint) override;
  [[nodiscard]] bool in_lockstep() const override { return true; }
  [[nodiscard]] double seconds_to_report(double time_limit) const override;
  [[nodiscard]] Result result(double seconds, Progress& progress) const override;

  [[nodiscard]] const Agent& agent() const { return meta_.best(); }
  [[nodiscard]] GroupObserver observer() const { return observer(groups_, settings_.lending); }

 private:
  [[nodiscard]] GroupObserver observer(const Groups& groups, bool lending) const;
  [[nodiscard]] bool plain_is_behind() const;
  [[nodiscard]] Survival examine(const RepairPolicy& policy, double rollouts) const;
  std::optional<UpdateMetrics> prepare(const StepContext& context);
  UpdateMetrics pick_first_agent();
  UpdateMetrics train(Learner& learner, const std::vector<Exercise>& exercises,
                      const RepairPolicy& policy, StepContext& context);

  Fleet fleet_;
  RepairSettings settings_;
  Random random_;
  Groups groups_;
  std::optional<Checkpoint> earlier_;
  PlainObserver plain_observer_;
  Tuner risk_tuner_ = risk_tuner();
  std::vector<int> prior_ = risk_tuner_.best();  ///< The tuning of the rule inside the agent.
  Tuner threshold_tuner_ = threshold_tuner();
  std::optional<RepairPlan> integer_plan_;
  Learner meta_;
  std::optional<Learner> plain_;
  std::optional<Curriculum> curriculum_;  ///< Made once the rule is tuned.
  bool prepared_ = false;
  /// Only in a run by the clock.
  double seconds_ = 0;
  double plain_seconds_ = 0;
};

}  // namespace rondo::repair
