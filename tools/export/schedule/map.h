#pragma once

#include <string>

#include "tools/export/schedule/itinerary.h"

namespace rondo {

/// GeoJSON with a point for each site and a line for each trip, which follows the streets where
/// their shapes are known.
std::string geojson_text(const Itinerary& itinerary);

}  // namespace rondo
