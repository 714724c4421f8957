#pragma once

#include <optional>
#include <string>

#include "core/run/progress.h"
#include "tools/export/schedule/itinerary.h"
#include "tools/export/schedule/time_zone.h"

namespace rondo {

struct CalendarTerms {
  /// When a single agent's cycle begins. A rota's shifts bring their own dates.
  WallTime start;
  /// Without one, the times are those of whoever opens the calendar.
  std::optional<TimeZone> zone;
  std::optional<std::string> crew;  ///< Only this crew's visits.
  WallTime revised;                 ///< In UTC. A later one replaces the events of an earlier.
};

/// A recurring event for each visit, by RFC 5545.
std::string ics_text(const Itinerary& itinerary, const CalendarTerms& terms, Progress& progress);

}  // namespace rondo
