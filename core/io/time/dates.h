#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/config/setting.h"

namespace rondo {

using Date = std::chrono::sys_days;

/// How to read 03/04/2026.
enum class DateOrder : std::uint8_t { kUnknown, kDayFirst, kMonthFirst };

/// Reads "day-first" or "month-first".
DateOrder read_date_order(const Setting& setting);

/// Reads dates as people and spreadsheets write them: 2026-03-04, 4.3.2026, 03/04/26, 4 Mar 2026,
/// March 4th, 2026, 20260304 or a spreadsheet's day number. A weekday or a time of day is ignored.
class DateReader {
 public:
  /// `neighbours`, such as a column's cells, may prove the order. `remedy` tells the user how to
  /// declare it.
  DateReader(const std::vector<std::string>& neighbours, DateOrder declared, std::string remedy);
  DateReader() : DateReader({}, DateOrder::kUnknown, "") {}

  Date operator()(const Setting& setting) const;

 private:
  DateOrder order_;
  std::string remedy_;
};

/// Whether the text is a date in either order.
bool is_date(std::string_view text);

/// Reads a date that leaves no doubt, such as 2026-03-04.
std::optional<Date> parse_date(std::string_view text);

/// Writes a date such as 2026-03-04.
std::string iso_date(Date date);

/// The result is never negative, even for a day before the first.
inline int day_in_cycle(std::int64_t day, int cycle) {
  return static_cast<int>((day % cycle + cycle) % cycle);
}

/// Monday is 0.
int weekday_of(Date date);
/// Returns a name such as "mon".
std::string_view weekday_name(int weekday);
/// Reads an English name, or at least its first two letters.
std::optional<int> parse_weekday(std::string_view text);

/// The seconds since midnight in "08:30", "8.30", "8h30", "08:30:15", "8:30 pm" or "8".
std::optional<int> parse_time_of_day(std::string_view text);
/// Writes a time such as "08:30", with seconds only if there are any.
std::string time_of_day_text(std::int64_t seconds);

}  // namespace rondo
