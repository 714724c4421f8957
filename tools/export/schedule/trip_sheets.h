#pragma once

#include <string>

#include "tools/export/schedule/itinerary.h"

namespace rondo {

/// The part of a page that lists each trip's stops, to be printed on a sheet of its own.
std::string trip_sheets(const Itinerary& itinerary);

}  // namespace rondo
