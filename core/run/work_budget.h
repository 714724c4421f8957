#pragma once

#include "core/run/cutoff.h"
#include "core/run/parallel.h"

namespace rondo {

/// How much a slice of work may do. By the clock, a run can fit a time limit. By a count of the
/// steps taken, each at a nominal cost, it does the same work on every machine.
class WorkBudget {
 public:
  WorkBudget(double seconds, bool by_clock) : seconds_(seconds), by_clock_(by_clock) {}

  /// For one of several jobs in a `parallel_for`. By the clock, those that take turns on a thread
  /// share its seconds.
  static WorkBudget for_one_of(size_t jobs, double seconds, bool by_clock) {
    const size_t turns = by_clock ? (jobs - 1) / thread_count() + 1 : 1;
    return {seconds / static_cast<double>(turns), by_clock};
  }

  void spend(double nominal_nanoseconds) { counted_ += nominal_nanoseconds * 1e-9; }

  [[nodiscard]] bool used_up() {
    constexpr double kBetweenLooks = 1e-4;
    if (!by_clock_ && counted_ >= seconds_) return true;
    if (counted_ - counted_at_last_look_ < kBetweenLooks) return false;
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
