#pragma once

#include <vector>

#include "core/io/config/entries.h"
#include "core/travel/site_positions.h"
#include "core/travel/travel_matrix.h"

/// Travel times that follow from the sites' positions. `travel` is that section of the config.
namespace rondo {

/// Roads are typically this many times as long as the straight line.
constexpr double kUsualDetour = 1.3;

/// Measures between the sites' `x` and `y`. With a speed too, those are metres on a projection.
TravelMatrix travel_by_metric(const Setting& travel, const std::vector<Entry>& entries,
                              const Clock& clock);

/// Measures great circles between the sites' `lat` and `lon`, and lengthens them by the detour.
TravelMatrix travel_by_speed(const Setting& travel, const std::vector<Entry>& entries,
                             const Clock& clock);

/// Reads a speed such as "30 km/h", "20 mph" or "1.5 m/s".
double read_kilometres_an_hour(const Setting& speed);

}  // namespace rondo
