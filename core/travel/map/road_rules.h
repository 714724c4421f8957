#pragma once

#include <optional>

#include "core/travel/map/extract.h"

/// What OpenStreetMap's tags mean for a private car.
namespace rondo {

/// Returns the speed in km/h, along the way or against it. Returns nothing if a car may not drive
/// in that direction.
std::optional<double> car_speed(const Tags& way, bool forward);

bool allows_parking(const Tags& way);
bool stops_cars(const Tags& barrier);

/// Returns a value such as "no_left_turn" or "only_straight_on". It is empty if the restriction
/// does not apply to cars.
std::string restriction_for_cars(const Tags& relation);

}  // namespace rondo
