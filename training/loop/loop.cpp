#include "training/loop/loop.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/options.h"
#include "training/loop/device.h"

namespace rondo {
namespace {

/// For writing the result and ending the process.
constexpr double kSecondsToLeave = 0.15;
/// How long a unit may go on past the time for work, or past a stop request.
constexpr double kGraceForAUnit = 0.2;
/// Likewise for a first answer, which is worth more of a wait.
constexpr double kGraceForAFirstAnswer = 0.4;
/// What the result may take after a stop request.
constexpr double kSecondsToReportAfterAStop = 0.4;
/// Snapshots take at most this share of the time.
constexpr double kSnapshotShare = 0.02;

}  // namespace

Loop::Loop(Task& task, const LoopSettings& settings, RunFolder* folder, Progress& progress,
           Stopwatch watch, Team& team)
    : task_(&task),
      settings_(settings),
      folder_(folder),
      team_(team),
      progress_(progress),
      deadline_{watch, settings.time_limit},
      optimiser_(settings.adam) {
  if (task.in_lockstep()) optimiser_.average_over(team);
}

void Loop::restore(std::optional<Checkpoint> checkpoint, bool fresh_time_limit) {
  if (team_.leads()) {
    folder_->truncate_metrics(checkpoint ? checkpoint->number<std::int64_t>("loop.metrics_bytes")
                                         : 0);
  }
  // All start from the leader's state, so their number is free to change.
  if (team_.size() > 1)
    checkpoint =
        Checkpoint::parse(team_.all_gather(checkpoint ? checkpoint->serialise() : "").front(),
                          "the leader's checkpoint");
  if (!checkpoint) return;
  if (!fits_on_gpu([&] { load(*checkpoint); })) refuse_full_gpu();
  earlier_seconds_ = checkpoint->number<double>("loop.seconds");
  limit_started_at_ = checkpoint->number<double>("loop.limit_started_at");
  const bool out_of_time = checkpoint->number<int>("loop.out_of_time") != 0;
  // A run that a time limit cut short of its steps gets the same time again.
  if (fresh_time_limit || (out_of_time && task_->fraction_done() > 0)) {
    limit_started_at_ = earlier_seconds_;
  } else if (deadline_.limit) {
    deadline_.limit = out_of_time ? 0 : *deadline_.limit - earlier_seconds_ + limit_started_at_;
  }
}

double Loop::working_seconds_left() const {
  if (!settings_.time_limit) return deadline_.seconds_left();
  const double margin = kSecondsToLeave + 2 * slowest_save_;
  return deadline_.seconds_left() - margin - task_->seconds_to_report(*settings_.time_limit);
}

std::optional<StopReason> Loop::reason_to_stop() const {
  if (task_->finished()) return StopReason::kFinished;
  if (stop_requested()) return StopReason::kInterrupted;
  if (working_seconds_left() <= slowest_unit_) return StopReason::kTimeLimit;
  return std::nullopt;
}

std::optional<StopReason> Loop::meet() {
  if (team_.size() > 1 && !task_->in_lockstep()) {
    Checkpoint finds;
    task_->offer(finds);
    for (const std::string& bytes : team_.all_gather(finds.serialise()))
      task_->take(Checkpoint::parse(bytes, "an island's finds").value_or(Checkpoint()));
  }
  const std::optional<StopReason> own = reason_to_stop();
  const std::vector<std::string> reasons = team_.all_gather(std::string(own ? name_of(*own) : ""));
  for (const StopReason reason : {StopReason::kInterrupted, StopReason::kTimeLimit}) {
    if (std::ranges::count(reasons, name_of(reason)) > 0) return reason;
  }
  if (std::ranges::count(reasons, "") > 0) return std::nullopt;
  return StopReason::kFinished;
}

/// Each meeting waits for the slowest, so islands do several units between two. Without a time
/// limit they count those units, so that the run repeats exactly.
void Loop::work_until_meeting() {
  if (team_.size() == 1 || task_->in_lockstep()) {
    advance();
    return;
  }
  constexpr double kSecondsApart = 1;
  constexpr int kUnitsApart = 16;
  const Stopwatch watch;
  for (int units = 0; !reason_to_stop(); ++units) {
    if (deadline_.limit ? watch.seconds() > kSecondsApart : units == kUnitsApart) return;
    advance();
  }
}

Checkpoint Loop::state() const {
  Checkpoint checkpoint;
  task_->save(checkpoint);
  optimiser_.save(checkpoint);
  checkpoint.put_number("loop.units", units_);
  return checkpoint;
}

void Loop::load(const Checkpoint& checkpoint) {
  task_->load(checkpoint);
  optimiser_.load(checkpoint);
  units_ = checkpoint.number<std::int64_t>("loop.units");
}

void Loop::renew_snapshot() {
  const double began = deadline_.watch.seconds();
  if (began < snapshot_.renew_at) return;
  snapshot_ = {state(), unsaved_metrics_.size()};
  snapshot_.renew_at = began + (deadline_.watch.seconds() - began) / kSnapshotShare;
}

void Loop::return_to_snapshot() {
  load(snapshot_.state);
  unsaved_metrics_.resize(snapshot_.unsaved_metrics);
}

void Loop::leave_the_gpu() {
  if (spare_ == nullptr) refuse_full_gpu();
  progress_.note("device: cpu (the GPU ran out of memory)");
  task_ = std::exchange(spare_, nullptr);
  return_to_snapshot();
}

void Loop::advance() {
  renew_snapshot();
  const Stopwatch watch;
  const Random random = Random(settings_.seed).fork({units_});
  const double seconds_left = working_seconds_left() - slowest_unit_;
  StepContext context{optimiser_, team_.leads() ? random : random.fork({-1, team_.rank()}),
                      task_->in_lockstep() ? team_.broadcast(seconds_left) : seconds_left, team_};
  Json metrics;
  const auto work = [&] { metrics = task_->advance(context); };
  // A member of a team in lockstep would keep the others waiting for its gradients.
  const bool may_abandon = !task_->in_lockstep() || team_.size() == 1;
  bool abandoned = false;
  const bool fits = fits_on_gpu([&] {
    if (!may_abandon) {
      work();
    } else if (!finishes_before({{{}, working_seconds_left() + kGraceForAUnit}, kGraceForAUnit},
                                work)) {
      return_to_snapshot();
      abandoned = true;
    }
  });
  if (!fits) leave_the_gpu();
  if (!fits || abandoned) return;
  ++units_;
  // An old slow unit counts for less and less. One that can be abandoned is worth a try.
  const double seconds = may_abandon ? std::min(watch.seconds(), kGraceForAUnit) : watch.seconds();
  slowest_unit_ = std::max(0.9 * slowest_unit_, seconds);
  if (!metrics.is_null() && folder_ != nullptr) {
    Json line = {{"unit", units_}, {"seconds", earlier_seconds_ + deadline_.watch.seconds()}};
    line.update(metrics);
    unsaved_metrics_ += line.dump() + '\n';
  }
  report_progress();
}

void Loop::report_progress() {
  const double now = deadline_.watch.seconds();
  if (!deadline_.limit) {
    if (const auto forecast = forecast_.update(now, task_->fraction_done()))
      progress_.note(*forecast);
  }
  progress_.update(std::max(task_->fraction_done(), deadline_.limit ? now / *deadline_.limit : 0),
                   task_->status(), task_->best_value());
}

void Loop::save(std::optional<StopReason> stopped) {
  if (folder_ == nullptr) return;
  const Stopwatch watch;
  Checkpoint checkpoint = state();
  checkpoint.put_number("loop.seconds", earlier_seconds_ + deadline_.watch.seconds());
  checkpoint.put_number("loop.limit_started_at", limit_started_at_);
  checkpoint.put_number("loop.out_of_time", stopped == StopReason::kTimeLimit ? 1 : 0);
  const std::string lines = std::exchange(unsaved_metrics_, {});
  checkpoint.put_number("loop.metrics_bytes", folder_->append_metrics(lines));
  folder_->save_checkpoint(checkpoint);
  folder_->replace_earlier_run();
  // Events follow the checkpoint, so TensorBoard is not shown work that a crash would undo.
  if (settings_.tensorboard) folder_->publish_events(lines);
  // The log on disk must never be ahead of a snapshot.
  snapshot_.renew_at = 0;
  slowest_save_ = std::max(slowest_save_, watch.seconds());
  saved_at_ = deadline_.watch.seconds();
}

std::optional<Result> Loop::earlier_result(StopReason stopped) const {
  if (units_ == 0 || folder_ == nullptr) return std::nullopt;
  std::optional<Result> result = stored_result(*folder_);
  return result && base_of(*result).stopped == stopped ? result : std::nullopt;
}

std::optional<Result> Loop::run() {
  task_->begin(
      {{{}, std::max(0.0, working_seconds_left()) + kGraceForAFirstAnswer}, kGraceForAFirstAnswer});
  std::optional<StopReason> stopped = meet();
  if (!team_.leads()) {
    for (; !stopped; stopped = meet()) work_until_meeting();
    return std::nullopt;
  }
  if (std::optional<Result> result = stopped ? earlier_result(*stopped) : std::nullopt) {
    if (settings_.tensorboard) folder_->publish_events({});
    progress_.note(fmt::format("this run has ended; to go on, give {}, or a higher count with {}",
                               option_name("time_limit"), option_name("overrides")));
    return result;
  }
  save(stopped);
  if (folder_ != nullptr) folder_->drop_result();
  for (; !stopped; stopped = meet()) {
    if (deadline_.watch.seconds() - saved_at_ >= settings_.checkpoint_seconds) save();
    work_until_meeting();
  }
  save(stopped);
  Result result = task_->result(
      std::min(deadline_.seconds_left() - kSecondsToLeave,
               stopped == StopReason::kInterrupted ? kSecondsToReportAfterAStop : 1e9),
      progress_);
  base_of(result).stopped = stopped;
  if (folder_ != nullptr) store_result(result, *folder_);
  progress_.clear();
  return result;
}

}  // namespace rondo
