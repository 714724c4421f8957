#pragma once

#include <optional>

#include "core/travel/map/extract.h"

/// What OpenStreetMap's tags mean for a private car.
namespace rondo {

/// In km/h, along the way or against it. Nothing if a car may not drive that way.
std::optional<double> car_speed(const Tags& way, bool forward);

bool allows_parking(const Tags& way);
bool stops_cars(const Tags& barrier);

/// Such as "no_left_turn" or "only_straight_on"; empty if it does not bind cars.
std::string restriction_for_cars(const Tags& relation);

}  // namespace rondo
