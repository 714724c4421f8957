#pragma once

#include <string>

#include "tools/export/itinerary.h"

namespace rondo {

/// A point for each site and a line for each trip, by RFC 7946.
std::string geojson_text(const Itinerary& itinerary);

/// The likely search route, the spots and the destination.
std::string parking_geojson(const Json& result);

}  // namespace rondo
