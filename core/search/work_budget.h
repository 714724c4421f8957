#pragma once

#include <cstddef>

#include "core/run/cutoff.h"
#include "core/run/parallel.h"

namespace rondo {

/// How much work one slice may do. A budget by the clock lets a run fit a time limit. A counted
/// budget charges each step a nominal time instead, so every machine does the same work.
class WorkBudget {
 public:
  WorkBudget(double seconds, bool by_clock) : seconds_(seconds), by_clock_(by_clock) {}

  /// The budget for one of the jobs in a `parallel_for`. By the clock, jobs that take turns on a
  /// thread share its seconds.
  static WorkBudget for_one_of(size_t jobs, double seconds, bool by_clock) {
    const size_t turns = by_clock ? (jobs - 1) / thread_count() + 1 : 1;
    return {seconds / static_cast<double>(turns), by_clock};
  }

  void spend(double nominal_nanoseconds) { counted_ += nominal_nanoseconds * 1e-9; }

  /// This also calls `check_cutoff`, as often as it reads the clock.
  [[nodiscard]] bool used_up() {
    constexpr double kSecondsBetweenLooks = 1e-4;
    if (!by_clock_ && counted_ >= seconds_) return true;
    if (counted_ - counted_at_last_look_ < kSecondsBetweenLooks) return false;
    if (by_clock_ && watch_.seconds() >= seconds_) return true;
    check_cutoff();
    counted_at_last_look_ = counted_;
    return false;
  }

 private:
  double seconds_;
  bool by_clock_;
  double counted_ = 0;
  double counted_at_last_look_ = 0;
  Stopwatch watch_;
};

}  // namespace rondo
