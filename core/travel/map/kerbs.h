#pragma once

#include <span>
#include <vector>

#include "core/travel/map/street_map.h"

namespace rondo {

/// A point on a street, by the share of the street's length that lies before it.
struct StreetPoint {
  int street = 0;
  float share = 0;
};

/// Where a site meets the road.
struct Kerb {
  double off_road_km = 0;
  /// Each street that runs through that spot, in either direction. There is none on a map where
  /// nobody may stop.
  std::vector<StreetPoint> points;
};

/// Finds the nearest spot at which each site can be served. It passes over scraps of road that are
/// cut off from the rest, since those are mostly slips in the map or yards behind a barrier.
std::vector<Kerb> find_kerbs(const StreetMap& map, std::span<const LatLon> sites);

}  // namespace rondo
