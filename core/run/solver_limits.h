#pragma once

#include <limits>

#include "core/io/config/setting.h"
#include "core/run/result_base.h"
#include "core/run/stopping.h"

namespace rondo {

/// The time and the memory that a solver may take before it answers with what it has.
struct SolverLimits {
  Deadline deadline;
  double bytes = std::numeric_limits<double>::infinity();
  bool stoppable = true;  ///< False for the work that a first answer needs.

  /// From a config's `memory_limit_gb`, less what the program and its answer take.
  static double read_bytes(const Setting& root) {
    const Setting limit = root["memory_limit_gb"];
    return 0.85e9 * (limit.given() ? limit.positive() : 2);
  }

  /// For work that a solver stops in the middle of, with a moment left to write the answer.
  [[nodiscard]] bool spent() const {
    return stoppable &&
           (stop_requested() || deadline.seconds_left() <= 0.05 * deadline.limit.value_or(0));
  }

  /// Without a time limit a solver gives up after a count of work, so that its answer repeats.
  [[nodiscard]] double work_allowed(double without_limit) const {
    return deadline.limit || !stoppable ? std::numeric_limits<double>::infinity() : without_limit;
  }

  /// A result's `stopped`, where the time or the work that stands for it ran out.
  static StopReason out_of_time() {
    return stop_requested() ? StopReason::kInterrupted : StopReason::kTimeLimit;
  }
  /// Likewise, where it may as well have been the memory.
  [[nodiscard]] StopReason reason_to_stop() const {
    return spent() ? out_of_time() : StopReason::kMemoryLimit;
  }
};

}  // namespace rondo
