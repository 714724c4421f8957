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
  /// Without one, each calendar program places the times in a zone of its choice.
  std::optional<TimeZone> zone;
  std::optional<std::string> crew;  ///< Only this crew's visits.
  WallTime revised;                 ///< In UTC. A later one replaces the events of an earlier.
  /// The events' ids follow from the plan's name, in place of the sites' positions.
  bool ids_from_name = false;
  bool repeats = true;  ///< A guard's route is walked once, and so is a plan on real dates.
  /// A plan's events keep their ids wherever they move, and those that it drops are cancelled.
  const rota::PlanDetails* plan = nullptr;
};

/// Events for each visit, by RFC 5545. They recur only by whole days or weeks.
std::string ics_text(const Itinerary& itinerary, const CalendarTerms& terms, Progress& progress);

}  // namespace rondo
