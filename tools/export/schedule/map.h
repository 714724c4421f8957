#pragma once

#include <string>

#include "tools/export/schedule/itinerary.h"

namespace rondo {

/// GeoJSON with a point for each site and a line for each trip.
std::string geojson_text(const Itinerary& itinerary);

}  // namespace rondo
