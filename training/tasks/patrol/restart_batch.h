#pragma once

#include <memory>
#include <vector>

#include "core/search/geometric_schedule.h"
#include "core/search/state_archive.h"
#include "core/service/cycle/shortest_paths.h"
#include "training/loop/task.h"
#include "training/tasks/patrol/objective.h"
#include "training/tasks/patrol/scored_strategy.h"

namespace rondo::patrol {

/// How far a restart may stray from what it begins at.
struct Looseness {
  double leak = 0;  ///< The chance, in each state, of a move that its guide does not make.
  double first_temperature = 0;
};

struct RestartParams {
  Looseness fresh{.leak = 0.2, .first_temperature = 0.05};
  Looseness refining{.leak = 0.03, .first_temperature = 0.02};
  double last_temperature = 5e-4;
  /// A rare move counts in full, so those far less likely than their state's likeliest are dropped.
  /// The ratio reaches its last value after this share of the steps.
  GeometricSchedule least_ratio{.first = 1e-4, .last = 1e-2};
  double pruning_share = 2.0 / 3;
  /// The strategies are scored exactly at each tenth of the steps, from the seventh on.
  int parts = 10;
  int first_scored_part = 7;

  /// A lineage is refined again while a restart takes at least this share off its take.
  double least_gain = 2e-3;
  /// The chances of what a new lineage begins at. The rest go to tours.
  double from_nothing = 0.15;
  double from_the_best = 0.15;
  double from_the_round = 0.15;

  /// A unit of work has as many steps as take about these nanoseconds, up to so many.
  double work_per_unit = 1e8;
  int most_steps_per_unit = 20;
  /// By the clock, steps are left out where the rest would take more than this share of the time.
  double most_time_share = 0.8;
};

/// What a restart may begin at, besides a tour.
struct KnownStrategies {
  const ScoredStrategy& best;
  const ScoredStrategy& round;
};

/// Trains a batch of strategies side by side, by Adam on a soft maximum that cools. Each place in
/// the batch is a lineage: a restart begins at the place's last result, with its spare memory put
/// to use, until that stops paying. Then the place begins a new lineage.
class RestartBatch {
 public:
  /// It refers to the problem and the settings.
  RestartBatch(const PatrolProblem& problem, const PatrolSettings& settings, at::Device device);

  /// Begins the next `count` restarts. Where the settings leave the memory open, it grows first.
  void restart(int count, const KnownStrategies& known, StepContext& context);
  /// Takes a few steps. Returns the strategies if it was time to score them, and else none.
  std::vector<ScoredStrategy> advance(StepContext& context, bool by_clock);
  /// Takes one step, and waits for the device. See `Task::rehearse`.
  void rehearse(Adam& optimiser);

  [[nodiscard]] const StrategyLayout& layout() const { return layout_; }
  [[nodiscard]] int restarts_begun() const { return state_.restarts_begun; }
  [[nodiscard]] bool under_way() const { return !lineages_.empty() && progress() < 1; }
  /// This counts a fraction for each restart that is under way.
  [[nodiscard]] double restarts_done() const;
  [[nodiscard]] int steps_done() const { return static_cast<int>(state_.step); }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);
  void add_learned(Learned& learned) const;

 private:
  struct Lineage {
    ScoredStrategy best;
    /// The take that the current restart began at. It is infinite for the first of a lineage.
    double earlier_take = std::numeric_limits<double>::infinity();
  };
  struct State {
    int restarts_begun = 0;
    int level = 0;    ///< The states of a typical target, where Rondo chooses the memory.
    double step = 0;  ///< Of the current restarts. It has a fraction where steps were left out.

    void lay_out(StateArchive& archive) {
      archive.array<double>(".position", restarts_begun, level, step);
    }
  };

  [[nodiscard]] double progress() const { return std::min(1.0, state_.step / settings_.steps); }
  [[nodiscard]] const Objective& objective();
  bool grow(const KnownStrategies& known, Random random);
  [[nodiscard]] Strategy random_tour(double least_worth, Random random) const;
  [[nodiscard]] std::vector<double> fresh_logits(int number, const KnownStrategies& known,
                                                 Random& random) const;
  void set_logits(const std::vector<double>& logits);
  [[nodiscard]] at::Tensor chances();
  void take_step(Adam& optimiser);
  [[nodiscard]] std::vector<ScoredStrategy> score();

  const PatrolProblem& problem_;
  const PatrolSettings& settings_;
  RestartParams params_;
  at::Device device_;
  StrategyLayout layout_;
  service::ServiceProblem candidate_map_;  ///< It has only the layout's moves.
  service::ShortestPaths paths_;
  std::unique_ptr<Objective> objective_;  ///< It is made when it is first needed.
  double seconds_per_step_ = 0;

  State state_;
  std::vector<Lineage> lineages_;
  at::Tensor logits_;              ///< [lineages, moves]
  at::Tensor first_temperatures_;  ///< [lineages]
};

}  // namespace rondo::patrol
