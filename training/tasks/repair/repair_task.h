#pragma once

#include <optional>

#include "core/repair/rules.h"
#include "core/repair/threshold_rules.h"
#include "core/repair/tuning.h"
#include "training/tasks/repair/curriculum.h"
#include "training/tasks/repair/learner.h"

namespace rondo::repair {

/// Trains the meta agent for a fleet. It first tunes the rules, of which one is the agent's prior,
/// and works out the bound and the integer programme. Then the agent and the plain PPO take turns.
class RepairTask : public Task {
 public:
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
  [[nodiscard]] Learned learned() const override;
  [[nodiscard]] bool in_lockstep() const override { return true; }
  [[nodiscard]] double seconds_to_report(double time_limit) const override;
  [[nodiscard]] Result result(double seconds, Progress& progress) const override;

  [[nodiscard]] const Agent& agent() const { return meta_.best(); }
  [[nodiscard]] std::unique_ptr<Observer> observer() const {
    return make_observer(fleet_, groups_, recipe(prior_));
  }
  [[nodiscard]] const Groups& groups() const { return groups_; }

 private:
  /// Says how the agent sees fleets, with this tuning of its rule if it has one.
  [[nodiscard]] ViewRecipe recipe(const std::vector<int>& tuning) const;
  /// Gives the view that the rule itself decides by.
  [[nodiscard]] std::unique_ptr<Observer> rule_observer(const std::vector<int>& tuning,
                                                        Sharing sharing) const;
  [[nodiscard]] Curriculum curriculum(const std::vector<int>& tuning) const;
  /// Gives the curriculum of the agent's own tuning.
  Curriculum& lessons();
  [[nodiscard]] bool plain_is_behind() const;
  [[nodiscard]] Survival examine(const Fleet& fleet, const RepairPolicy& policy,
                                 double rollouts) const;
  [[nodiscard]] Survival examine(const Agent& agent, const Curriculum& curriculum) const;
  [[nodiscard]] Survival examine_rule(const std::vector<int>& tuning, Sharing sharing,
                                      double rollouts) const;
  [[nodiscard]] bool is_exam_due(const Learner& learner, double update_seconds,
                                 StepContext& context) const;
  std::optional<UpdateMetrics> prepare(const StepContext& context);
  /// Tries the next point of each rule that has one. Returns whether some rule had.
  bool tune_baselines();
  void tune_split_prior();
  UpdateMetrics pick_first_agent();
  UpdateMetrics train(Learner& learner, const std::vector<Exercise>& exercises,
                      const std::function<Survival()>& exam, StepContext& context);

  Fleet fleet_;
  RepairSettings settings_;
  Random random_;
  Groups groups_;
  std::optional<Checkpoint> earlier_;
  PlainObserver plain_observer_;
  Tuner risk_tuner_ = risk_tuner();
  std::vector<int> prior_ = risk_tuner_.best();  ///< The tuning of the rule inside the agent.
  /// Groups with budgets of their own need another tuning, or those baselines would be unfair.
  std::optional<std::vector<int>> split_prior_;
  ThresholdRules rules_{fleet_};
  Spares spares_ = Spares::kKept;  ///< This is what the agent does with them.
  std::optional<RepairPlan> integer_plan_;
  std::optional<double> bound_;
  Learner meta_;
  std::optional<Learner> plain_;
  std::optional<Curriculum> curriculum_;  ///< Made once the rule is tuned.
  bool prepared_ = false;
  /// Only in a run by the clock.
  double seconds_ = 0;
  double plain_seconds_ = 0;
};

}  // namespace rondo::repair
