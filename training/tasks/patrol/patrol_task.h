#pragma once

#include "core/patrol/reach.h"
#include "training/tasks/patrol/restart_batch.h"

namespace rondo::patrol {

/// Finds a guard's strategy. It looks for the best fixed round, trains a first batch of restarts,
/// proves a bound, and then goes on with restarts until that bound is met or its count is done.
class PatrolTask : public Task {
 public:
  PatrolTask(PatrolProblem problem, PatrolSettings settings, c10::Device device);

  void begin(const Cutoff& cutoff) override;
  Json advance(StepContext& context) override;
  [[nodiscard]] bool finished() const override;
  void rehearse(StepContext& context) override;

  [[nodiscard]] double fraction_done() const override;
  [[nodiscard]] std::string status() const override;
  [[nodiscard]] std::optional<double> best_value() const override;

  void save(Checkpoint& checkpoint) const override;
  void load(const Checkpoint& checkpoint) override;
  [[nodiscard]] Learned learned() const override;
  void offer(Checkpoint& finds) const override;
  void take(const Checkpoint& finds) override;

  [[nodiscard]] double seconds_to_report(double time_limit) const override;
  [[nodiscard]] Result result(double seconds, Progress& progress) const override;

 private:
  struct State {
    bool searched_rounds = false;
    bool sought_bound = false;
    double least_take = 0;  ///< This is proved.
    double walk_take = std::numeric_limits<double>::infinity();

    void lay_out(StateArchive& archive) {
      archive.array<double>(".state", searched_rounds, sought_bound, least_take, walk_take);
    }
  };

  /// The whole problem's value, where the intruder takes this from the targets that can be saved.
  [[nodiscard]] double value_of(double take) const;
  [[nodiscard]] bool meets_bound() const;
  [[nodiscard]] Strategy unguided_walk() const;
  /// Keeps a strategy that is the best so far, or the best that leaves nothing to chance.
  void consider(const ScoredStrategy& found);
  void search_rounds(Random random);
  Json train(StepContext& context);

  PatrolProblem whole_;
  PatrolSettings settings_;
  Defence defence_;
  RestartBatch batch_;

  State state_;
  ScoredStrategy best_;
  ScoredStrategy round_;  ///< It may have more memory than the settings allow.
};

}  // namespace rondo::patrol
