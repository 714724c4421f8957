#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/time/windows.h"

namespace rondo {

struct OpeningHours {
  /// The windows that begin on each weekday, from Monday. One past midnight ends after 24 hours.
  std::array<std::vector<DayWindow>, 7> week;
  /// These parts of the text do not repeat every week, so they are left out or only estimated.
  std::vector<std::string> not_weekly;
};

/// Reads one window or several, such as "08:00-12:00, 13:00-17:00" or "21:00-05:00", or
/// OpenStreetMap's opening_hours, such as "Mo-Fr 09:00-18:00; Sa 09:00-13:00; PH off". Of several
/// seasons it takes the first, unless some hours hold all year. With no hours at all, it is always
/// open.
std::optional<OpeningHours> parse_opening_hours(std::string_view text);

/// Reads a window as `parse_window` does, but one that runs past midnight ends after 24 hours.
/// "9-5" is refused, since it more likely ends in the afternoon.
std::optional<DayWindow> parse_night_or_day(std::string_view text);

}  // namespace rondo
