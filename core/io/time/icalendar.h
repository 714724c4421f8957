#pragma once

#include <string>
#include <vector>

#include "core/io/input_file.h"
#include "core/io/time/date_span.h"

namespace rondo {

/// An event of a calendar, as the whole days that it touches.
struct CalendarEvent {
  Node title;                   ///< It knows the line on which the event begins.
  std::vector<DateSpan> spans;  ///< There is one for each time that it recurs.
  bool is_part_of_a_day = false;
  /// Calendars of public holidays mark in this way the days that are no holidays.
  bool is_observance = false;
};

bool is_icalendar(const InputFile& file);

/// Reads the events of an .ics file by RFC 5545, without those that are cancelled. A time in UTC
/// counts by the clock of `zone`, and any other as it is written.
std::vector<CalendarEvent> read_icalendar(const InputFile& file, const std::string& zone);

}  // namespace rondo
