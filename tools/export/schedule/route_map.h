#pragma once

#include <string>

#include "tools/export/request.h"
#include "tools/export/schedule/itinerary.h"

namespace rondo {

/// The frame of a page's map, the data that route_map.js draws in it, and its key. Throws an
/// InputError if the request names a tile server in a form that a browser cannot use.
std::string route_map(const Itinerary& itinerary, const ExportRequest& request);

}  // namespace rondo
