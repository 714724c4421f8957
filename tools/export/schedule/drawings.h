#pragma once

#include <string>

#include "tools/export/schedule/itinerary.h"

namespace rondo {

/// Such as "mon 2027-03-01", or "mon of week 1".
std::string day_name(const rota::PlannedShift& shift);
/// Such as "Large van", "crew 0" or "Agent 2".
std::string crew_name(const Itinerary::Trip& trip);
/// Such as "mon 2027-03-01, Large van", or "Agent 2".
std::string trip_name(const Itinerary::Trip& trip);

/// A crew or an agent has this colour all over the page.
std::string crew_colour(int crew);
std::string crew_swatch(int crew);

/// The page shows an element with these attributes only while the trip's day and crew are chosen.
std::string trip_attributes(const Itinerary& itinerary, const Itinerary::Trip& trip);

/// The visits along the clock: a row for each shift, for each agent, or for each part of a single
/// cycle.
std::string timeline_drawing(const Itinerary& itinerary);

}  // namespace rondo
