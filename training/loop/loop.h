#pragma once

#include <optional>
#include <string>

#include "core/run/forecast.h"
#include "core/run/run_folder.h"
#include "training/loop/adam.h"
#include "training/loop/task.h"
#include "training/settings/loop.h"

namespace rondo {

/// The one training loop. It owns the optimiser, the seeds, stopping, progress, the metrics log
/// and the checkpoints, which fall between a task's units. A unit that would overrun the time limit
/// or a stop request is abandoned, and the run goes back to a snapshot from just before it.
class Loop {
 public:
  /// `watch` has run since the command began, so that a time limit covers all of it.
  /// Only the leader of the team has a folder, and a run without one keeps nothing.
  Loop(Task& task, const LoopSettings& settings, RunFolder* folder, Progress& progress,
       Stopwatch watch, Team& team);

  /// Goes back to a checkpoint, if there is one. With `fresh_time_limit`, the limit counts from
  /// this command's start; without, the run has what it had left.
  void restore(std::optional<Checkpoint> checkpoint, bool fresh_time_limit);
  /// If the task's GPU runs out of memory, the run goes on with `spare`, unless that is null.
  void fall_back_on(Task* spare) { spare_ = spare; }

  /// Runs until the task is finished, the time is up or a stop is asked for. Saves, and returns
  /// the result. Only the leader gets one.
  std::optional<Result> run();

 private:
  /// A checkpoint that is kept in memory.
  struct Snapshot {
    Checkpoint state;
    size_t unsaved_metrics = 0;
    double renew_at = 0;
  };

  [[nodiscard]] std::optional<StopReason> reason_to_stop() const;
  [[nodiscard]] double working_seconds_left() const;
  /// Trades finds with the team, and returns its reason to stop, if it has one.
  std::optional<StopReason> meet();
  void work_until_meeting();
  void advance();
  void report_progress();
  [[nodiscard]] Checkpoint state() const;
  void load(const Checkpoint& checkpoint);
  void renew_snapshot();
  void return_to_snapshot();
  void leave_the_gpu();
  void save(std::optional<StopReason> stopped = {});
  /// The stored result of a run that ended for this reason before.
  [[nodiscard]] std::optional<Result> earlier_result(StopReason stopped) const;

  Task* task_;
  Task* spare_ = nullptr;
  LoopSettings settings_;
  RunFolder* folder_;
  Team& team_;
  Progress& progress_;
  Deadline deadline_;
  Adam optimiser_;
  std::int64_t units_ = 0;
  double earlier_seconds_ = 0;   ///< Spent by earlier commands on this run.
  double limit_started_at_ = 0;  ///< The run's age when its time limit began to count.
  double slowest_unit_ = 0;
  double slowest_save_ = 0;
  double saved_at_ = 0;
  std::string unsaved_metrics_;
  Snapshot snapshot_;
  DurationForecast forecast_;
};

}  // namespace rondo
