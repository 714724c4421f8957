#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace rondo {

/// Splits "a-b" or "a to b" into its two ends. Any other text is both of its own ends.
std::pair<std::string, std::string> ends_of_range(std::string_view text);

/// Reads one weekday, or a range such as "mon-fri" or "sat to mon". Bit 0 is Monday.
std::optional<std::bitset<7>> parse_weekday_range(std::string_view text);

/// Two times of day, in seconds since midnight.
struct DayWindow {
  int from = 0;
  int to = 0;

  bool operator==(const DayWindow&) const = default;
};

/// Reads "08:00-16:00", "0900-1100", "9am to noon" or "1-3pm". Midnight at the end is 24:00. The
/// end may come before the start.
std::optional<DayWindow> parse_window(std::string_view text);

}  // namespace rondo
