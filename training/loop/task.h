#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "core/result.h"
#include "core/run/checkpoint.h"
#include "core/run/cutoff.h"
#include "core/run/learned.h"
#include "core/run/progress.h"
#include "core/run/random.h"
#include "core/run/team.h"
#include "training/loop/overlap.h"

namespace rondo {

class Adam;

/// What the loop lends a task for one unit of work.
struct StepContext {
  Adam& optimiser;
  Random random;        ///< The same for this unit, however the run got here.
  double seconds_left;  ///< Infinite without a time limit.
  Team& team = Team::alone();
  Overlap overlap;  ///< A task may put work here for the time that it waits for a GPU.
};

/// Something that improves a little at a time. The loop owns everything around it.
/// It is all inline, since the command needs its type information before it opens the tensor code.
class Task {
 public:
  /// `counted` says whether it ends on a count of steps, and not at the time limit.
  explicit Task(bool counted) : counted_(counted) {}
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  virtual ~Task() = default;

  /// Finds a first answer, unless it has one. If the cutoff comes first, a poorer one must do.
  virtual void begin(const Cutoff& /*cutoff*/) {}
  /// Does one short unit of work, and returns a line for the metrics log, or null. The loop may
  /// abandon it at any `check_cutoff`, and then loads an earlier state.
  virtual Json advance(StepContext& context) = 0;
  [[nodiscard]] virtual bool finished() const = 0;

  /// Takes a typical step of what runs on the device, so that devices can be compared. It must wait
  /// for its results. The task is thrown away afterwards. By default, this is a unit of work.
  virtual void rehearse(StepContext& context) {
    begin(Cutoff::never());
    advance(context);
  }
  /// Whether any of its work would run on a device.
  [[nodiscard]] virtual bool uses_device() const { return true; }

  /// From 0 to 1; 0 for a task that runs until the time limit.
  [[nodiscard]] virtual double fraction_done() const = 0;
  [[nodiscard]] virtual std::string status() const = 0;
  /// The value that `status` leads with, once there is one.
  [[nodiscard]] virtual std::optional<double> best_value() const = 0;

  /// Makes a finished task go on, until the time limit.
  virtual void extend() { extended_ = true; }
  /// Undoes `extend`, for a run that is given a new count of steps.
  virtual void end_on_count() { extended_ = false; }

  /// Loading what was saved must lead on to the same work, bit for bit, whatever the task has
  /// done since.
  virtual void save(Checkpoint& checkpoint) const = 0;
  virtual void load(const Checkpoint& checkpoint) = 0;
  /// Its logits and networks as they now stand, with their labels.
  [[nodiscard]] virtual Learned learned() const { return {}; }

  /// In a team, tasks are islands that trade their best finds now and then, unless they work in
  /// lockstep: then all take each step together, with the mean of their gradients.
  [[nodiscard]] virtual bool in_lockstep() const { return false; }
  virtual void offer(Checkpoint& /*finds*/) const {}
  virtual void take(const Checkpoint& /*finds*/) {}

  /// How long `result` would like, out of a run of `time_limit` seconds.
  [[nodiscard]] virtual double seconds_to_report(double time_limit) const = 0;
  /// The best so far. Whatever does not fit in `seconds` is left out.
  [[nodiscard]] virtual Result result(double seconds, Progress& progress) const = 0;

 protected:
  [[nodiscard]] bool by_clock() const { return extended_ || !counted_; }

  bool extended_ = false;  ///< Each task saves it with its own state.

 private:
  bool counted_;
};

}  // namespace rondo
