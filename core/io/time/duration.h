#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/io/config/setting.h"

namespace rondo {

/// A whole number of the problem's units.
using Time = std::int64_t;

/// The longest single duration. Sums of a million of them still fit in a Time.
constexpr Time kLongestDuration = 4'000'000'000'000;

/// The seconds in one "min", "hours" or "d". A month is 30 days, a quarter 91 and a year 365.
std::optional<double> seconds_in_unit(std::string_view text);

/// The seconds in "90s", "2 weeks", "1h 30min", "1h30", "1:30", "PT45M" or "weekly".
std::optional<double> parse_seconds(std::string_view text);

/// Reads seconds as a bare number, or as `parse_seconds` does. The result is negative if the text
/// is neither.
double seconds_in(const Setting& time);

/// A problem's unit of time and its rule for fractions.
struct Clock {
  std::string unit;         ///< It is empty where times are bare numbers.
  double unit_seconds = 0;  ///< It is 0 without a unit.
  bool round_to_nearest = false;

  static Clock read(const Setting& unit, const Setting& round);

  /// Reads a duration in units, which may have a fraction.
  [[nodiscard]] double duration(const Setting& setting) const;
  /// Reads the time between two visits in the same way.
  [[nodiscard]] double gap(const Setting& setting) const;
  [[nodiscard]] Time round(double units) const;
  [[nodiscard]] Time whole_duration(const Setting& setting) const {
    return round(duration(setting));
  }
  /// Writes a duration for people, as "2d 3h 10min" or as the bare number.
  [[nodiscard]] std::string format(Time time) const;
  /// Writes the time that is so long after midnight, such as "08:30".
  [[nodiscard]] std::string time_of_day(Time time) const;
  /// Does the same for a shift that may run past midnight, with text such as "01:30 +1d".
  [[nodiscard]] std::string time_in_shift(Time time) const;
};

}  // namespace rondo
