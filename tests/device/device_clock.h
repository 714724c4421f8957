#pragma once

#include <atomic>
#include <cstdint>

#include "core/run/stopping.h"
#include "tests/device/stand_in.h"

namespace rondo::test {

/// While one lives, each look at the clock takes a millisecond, or these seconds if the stand-in
/// has worked since the last. So a test decides which device is the quicker.
class DeviceClock {
 public:
  DeviceClock(const StandIn& device, double seconds_after_work) {
    watched = &device;
    after_work = seconds_after_work;
    set_time_source([] {
      const std::int64_t operations = watched->operations;
      return elapsed += seen.exchange(operations) == operations ? 1e-3 : after_work;
    });
  }
  DeviceClock(const DeviceClock&) = delete;
  DeviceClock& operator=(const DeviceClock&) = delete;
  ~DeviceClock() { set_time_source(nullptr); }

 private:
  static inline const StandIn* watched = nullptr;
  static inline double after_work = 0;
  static inline std::atomic<std::int64_t> seen = 0;
  static inline std::atomic<double> elapsed = 0;
};

}  // namespace rondo::test
