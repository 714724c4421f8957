#pragma once

#include <algorithm>
#include <limits>
#include <string>

#include "core/io/time/duration.h"

namespace rondo::rota {

/// These stand for "never" among the earliest and the latest times of a shift. Adding a day's
/// travel to either cannot overflow, or turn it into a real time.
constexpr Time kAfterAllHours = std::numeric_limits<int>::max() / 4;
constexpr Time kBeforeAllHours = -1;

/// An interval of times since midnight. Both ends belong to it.
struct Hours {
  Time from = 0;
  Time to = 0;

  bool operator==(const Hours&) const = default;
};

/// The times of day at which a site's service may start. Callers ask it questions and never see
/// how many windows it holds. It holds one.
class TimeWindows {
 public:
  /// These windows are open at all hours.
  TimeWindows() = default;
  TimeWindows(Hours window) : window_(window) {}

  /// The first open time from `time` on, or kAfterAllHours.
  [[nodiscard]] Time earliest_start(Time time) const {
    const Time start = after_waiting(time);
    return start > window_.to ? kAfterAllHours : start;
  }
  /// The last open time up to `time`, or kBeforeAllHours.
  [[nodiscard]] Time latest_start(Time time) const {
    const Time start = std::min(time, window_.to);
    return start < window_.from ? kBeforeAllHours : start;
  }
  /// When a crew that arrives at `time` stops waiting. If no opening is to come, it does not wait.
  [[nodiscard]] Time after_waiting(Time time) const { return std::max(time, window_.from); }

  [[nodiscard]] bool contains(Time time) const {
    return window_.from <= time && time <= window_.to;
  }
  /// Whether a window has closed before `time`, and no other has opened since.
  [[nodiscard]] bool has_closed_by(Time time) const { return time > window_.to; }

  /// The span runs from the first opening to the last closing.
  [[nodiscard]] Hours span() const { return window_; }
  /// The same windows, less whatever comes after `end`.
  [[nodiscard]] TimeWindows until(Time end) const {
    return Hours{window_.from, std::min(window_.to, end)};
  }

  /// Gives text such as "09:00-12:00".
  [[nodiscard]] std::string text(const Clock& clock) const {
    return clock.time_of_day(window_.from) + "-" + clock.time_of_day(window_.to);
  }

  bool operator==(const TimeWindows&) const = default;

 private:
  Hours window_{0, kAfterAllHours};
};

}  // namespace rondo::rota
