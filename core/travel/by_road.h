#pragma once

#include <vector>

#include "core/io/config/entries.h"
#include "core/travel/travel_matrix.h"

/// Travel that is measured on roads. What is measured becomes one of the config's files, so a run
/// folder keeps it, and is read from there afterwards.
namespace rondo {

/// Finds the routes on the OpenStreetMap extract in `travel.map`.
TravelMatrix travel_by_map(Config& config, const std::vector<Entry>& sites, const Clock& clock);

/// Asks the server in `travel.osrm`.
TravelMatrix travel_by_osrm(Config& config, const std::vector<Entry>& sites, const Clock& clock);

}  // namespace rondo
