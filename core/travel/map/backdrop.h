#pragma once

#include <span>

#include "core/run/checkpoint.h"
#include "core/travel/map/street_map.h"
#include "core/travel/roads.h"

namespace rondo {

/// So many points add about a megabyte to a page.
constexpr size_t kMostBackdropPoints = 120'000;
/// A drawn street or route lies within so many metres of the real one.
constexpr double kDrawingTolerance = 2;

/// Has each road near the sites once. Where they have too many points, it keeps the fast roads,
/// and of those that are alike the nearest to the middle.
Backdrop backdrop_around(std::span<const LatLon> sites, const StreetMap& map,
                         size_t most_points = kMostBackdropPoints);

void save_backdrop(const Backdrop& backdrop, Checkpoint& arrays);
/// It is empty for an older run, which has none.
Backdrop load_backdrop(const Checkpoint& arrays);

}  // namespace rondo
