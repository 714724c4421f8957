#pragma once

#include "core/run/stopping.h"

namespace rondo {

/// How much a slice of work may do. By the clock, a run can fit a time limit. By a count of the
/// steps taken, each at a nominal cost, it does the same work on every machine.
class Allowance {
 public:
  Allowance(double seconds, bool by_clock) : seconds_(seconds), by_clock_(by_clock) {}

  void spend(double nominal_nanoseconds) { counted_ += nominal_nanoseconds * 1e-9; }

  [[nodiscard]] bool used_up() {
    if (!by_clock_) return counted_ >= seconds_;
    constexpr double kBetweenLooks = 1e-4;
    if (counted_ < kBetweenLooks) return false;
    if (watch_.seconds() >= seconds_) return true;
    counted_ = 0;
    return false;
  }

 private:
  double seconds_;
  bool by_clock_;
  double counted_ = 0;
  Stopwatch watch_;
};

}  // namespace rondo
