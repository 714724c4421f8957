#pragma once

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Reads a list, or text such as "Mon, Thu" or "mon-fri".
Weekdays read_weekdays(const Setting& setting);

/// Reads text such as "09:00-12:00". A start between two units rounds up, and an end down.
Hours read_hours(const Setting& setting, const Clock& clock);

/// Does the same for hours that may run past midnight, such as "22:00-06:00".
Hours read_shift(const Setting& setting, const Clock& clock);

/// Reads a site's hours: text that `parse_opening_hours` takes, a list of windows, or a map of
/// those by weekday. What does not repeat every week is added to `not_weekly`.
TimeWindows read_open(const Setting& setting, const Clock& clock,
                      std::vector<std::string>& not_weekly);

/// Reads a list of lists, or text such as "0 2; 1 3".
std::vector<Days> read_patterns(const Setting& setting);

}  // namespace rondo::rota
