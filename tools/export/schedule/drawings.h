#pragma once

#include <string>

#include "tools/export/schedule/itinerary.h"

namespace rondo {

/// Such as "mon 2027-03-01, Large van", or "Agent 2".
std::string trip_name(const Itinerary::Trip& trip);

/// The sites and the routes, to scale, as SVG.
std::string map_drawing(const Itinerary& itinerary);

/// The visits along the clock, as SVG: a row for each shift, for each agent, or for each part of a
/// single cycle.
std::string timeline_drawing(const Itinerary& itinerary);

}  // namespace rondo
