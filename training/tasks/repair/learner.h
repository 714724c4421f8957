#pragma once

#include <limits>
#include <string>
#include <vector>

#include "training/loop/task.h"
#include "training/settings/repair.h"
#include "training/tasks/repair/rollout.h"
#include "training/tasks/repair/update_metrics.h"

namespace rondo::repair {

/// Trains one agent by PPO, and keeps the version of it that did best when it was examined.
class Learner {
 public:
  Learner(std::string name, Observer::Shape shape, NetworkSize size, Random random,
          at::Device device);

  /// One rollout of each exercise, and the minibatch steps on them.
  UpdateMetrics update(const std::vector<Exercise>& exercises, const PpoSettings& settings,
                       StepContext& context, double progress);
  /// Takes a few minibatch steps on made-up rows. The rollouts are the host's work on any device.
  void rehearse(const PpoSettings& settings, StepContext& context);

  /// Takes the result of a test of `latest()`. Every test must have the same luck.
  void grade(const Survival& survival, double risk_aversion);
  /// Goes on from another agent's weights.
  void start_from(const Checkpoint& checkpoint, const std::string& name);

  [[nodiscard]] const Agent& latest() const { return latest_; }
  [[nodiscard]] const Agent& best() const { return best_; }
  [[nodiscard]] double best_survival() const { return best_survival_; }
  [[nodiscard]] std::int64_t updates() const { return updates_; }
  /// How much it has trained, and which update gave the best agent.
  [[nodiscard]] TrainingSummary report() const;

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);

 private:
  void improve_actor(const std::vector<Experience>& parts, const PpoSettings& settings,
                     StepContext& context, double progress, UpdateMetrics& metrics);
  double improve_critic(const std::vector<Experience>& parts, const PpoSettings& settings,
                        StepContext& context, double progress);

  std::string name_;
  Observer::Shape shape_;
  at::Device device_;
  Agent latest_;
  Agent best_;
  std::vector<Experience> parts_;  ///< These are of the last update, one for each exercise.
  double best_merit_ = -std::numeric_limits<double>::infinity();
  double best_survival_ = 0;
  std::int64_t updates_ = 0;
  std::int64_t best_update_ = 0;
  std::int64_t steps_ = 0;  ///< Of the whole fleet, which is the first exercise.
};

}  // namespace rondo::repair
