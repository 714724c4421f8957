#pragma once

#include <atomic>

#include "core/run/stopping.h"

namespace rondo::test {

/// While one lives, time passes only when it is read: a tick at each look. So work that does not
/// look at the clock takes no time, and runs to its end.
class TickingClock {
 public:
  explicit TickingClock(double seconds_in_a_tick) {
    tick = seconds_in_a_tick;
    elapsed = 0;
    looks = 0;
    stop_at = -1;
    set_time_source(&look);
  }
  TickingClock(const TickingClock&) = delete;
  TickingClock& operator=(const TickingClock&) = delete;
  ~TickingClock() {
    set_time_source(nullptr);
    clear_stop_request();
  }

  static double seconds() { return elapsed; }
  static void set_tick(double seconds_in_a_tick) { tick = seconds_in_a_tick; }
  /// Asks for a stop, as a signal would, after so many more looks.
  static void stop_after(long more_looks) { stop_at = looks + more_looks; }

 private:
  static double look() {
    if (++looks == stop_at) request_stop();
    return elapsed += tick;
  }

  static inline std::atomic<double> tick = 0;
  static inline std::atomic<double> elapsed = 0;
  static inline std::atomic<long> looks = 0;
  static inline std::atomic<long> stop_at = -1;
};

}  // namespace rondo::test
