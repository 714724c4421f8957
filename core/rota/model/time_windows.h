#pragma once

#include <array>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "core/io/time/duration.h"
#include "core/rota/model/weekdays.h"

namespace rondo::rota {

/// These stand for "never" among the earliest and the latest times of a shift. Adding a day's
/// travel to either cannot overflow, or turn it into a real time.
constexpr Time kAfterAllHours = std::numeric_limits<int>::max() / 4;
constexpr Time kBeforeAllHours = -1;

/// An interval of times since midnight. Both ends belong to it.
struct Hours {
  Time from = 0;
  Time to = 0;

  [[nodiscard]] bool contains(Time time) const { return from <= time && time <= to; }
  auto operator<=>(const Hours&) const = default;
};

/// When a site is open, by the clock and the weekday. A window ends by midnight, so one that runs
/// past it is two, on two days.
class TimeWindows {
 public:
  /// It starts with Monday.
  using Week = std::array<std::vector<Hours>, kDaysInWeek>;

  /// These windows are open at all hours.
  TimeWindows() = default;
  /// This window holds on every day.
  TimeWindows(Hours window) : days_{{window}} {}
  explicit TimeWindows(Week week);

  /// Gives the windows in rising order. No two overlap.
  [[nodiscard]] std::span<const Hours> on(int weekday) const {
    return days_[by_weekday() ? weekday : 0];
  }
  [[nodiscard]] bool by_weekday() const { return days_.size() > 1; }

  /// The span runs from the first opening on any day to the last closing.
  [[nodiscard]] Hours span() const;
  /// The same windows, less whatever comes after `end`.
  [[nodiscard]] TimeWindows until(Time end) const;

  /// Gives the times, counted from this weekday's midnight and within `hours`, at which the site is
  /// open and stays so for `stay`. Windows that meet at midnight are one.
  [[nodiscard]] std::vector<Hours> starts(int weekday, Time day_length, Hours hours,
                                          Time stay) const;

  /// Gives text such as "09:00-12:00" or "mon, tue 09:00-12:00; sat 10:00-11:00".
  [[nodiscard]] std::string text(const Clock& clock) const;

  bool operator==(const TimeWindows&) const = default;

 private:
  /// There is one list for each weekday, or a single one if all are alike.
  std::vector<std::vector<Hours>> days_{{{0, kAfterAllHours}}};
};

/// The first time from `time` on within these windows, or kAfterAllHours.
Time earliest_start(std::span<const Hours> windows, Time time);
/// The last time up to `time` within these windows, or kBeforeAllHours.
Time latest_start(std::span<const Hours> windows, Time time);

}  // namespace rondo::rota
