#pragma once

#include <optional>

#include "core/repair/rules.h"
#include "core/repair/tuning.h"
#include "training/ppo/curriculum.h"
#include "training/ppo/learner.h"

namespace rondo {

/// Trains the meta agent for a fleet. It first tunes the rules, of which one is the agent's prior,
/// and plans the integer programme. Then the agent and the plain PPO take turns.
class RepairTask : public Task {
 public:
  /// Where a checkpoint has the agent that `act` runs.
  static constexpr const char* kBestAgent = "agent.best";

  /// `earlier` is a checkpoint of another run, whose agent this one starts from.
  RepairTask(Fleet fleet, RepairSettings settings, const std::optional<Checkpoint>& earlier,
             at::Device device);

  Json advance(Turn& turn) override;
  [[nodiscard]] bool finished() const override;
  [[nodiscard]] double fraction_done() const override;
  [[nodiscard]] std::string status() const override;
  void extend() override { extended_ = true; }
  void end_on_count() override { extended_ = false; }
  void save(Checkpoint& checkpoint) const override;
  void load(const Checkpoint& checkpoint) override;
  [[nodiscard]] double seconds_to_report(double time_limit) const override;
  [[nodiscard]] Json result(double seconds, Progress& progress) const override;

  [[nodiscard]] const Agent& agent() const { return meta_.best(); }
  [[nodiscard]] GroupObserver observer() const { return observer(groups_, settings_.lending); }

 private:
  [[nodiscard]] bool by_clock() const { return extended_ || !settings_.loop.counted; }
  [[nodiscard]] GroupObserver observer(const Groups& groups, bool lending) const;
  [[nodiscard]] bool plain_is_behind() const;
  [[nodiscard]] Survival examine(const RepairPolicy& policy, double rollouts) const;
  Json prepare(const Turn& turn);
  Json train(Learner& learner, const std::vector<Exercise>& exercises, const RepairPolicy& policy,
             Turn& turn);

  Fleet fleet_;
  RepairSettings settings_;
  Random random_;
  Groups groups_;
  PlainObserver plain_observer_;
  Tuner risk_tuner_ = risk_tuner();
  Tuner threshold_tuner_ = threshold_tuner();
  std::optional<RepairPlan> integer_plan_;
  Learner meta_;
  std::optional<Learner> plain_;
  std::optional<Curriculum> curriculum_;  ///< Made once the rule is tuned.
  bool prepared_ = false;
  bool extended_ = false;
  /// Only in a run by the clock.
  double seconds_ = 0;
  double plain_seconds_ = 0;
};

}  // namespace rondo
