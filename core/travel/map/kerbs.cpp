#include "core/travel/map/kerbs.h"

#include <algorithm>

#include "core/run/parallel.h"
#include "core/travel/map/geometry.h"

namespace rondo {
namespace {

/// Spots that are no further apart than this many metres are one.
constexpr double kSameSpot = 0.01;

/// No point of a street is further from its start than its length.
struct StreetReach {
  LatLon start;
  double metres = 0;
  int street = 0;
};

std::vector<StreetReach> streets_to_stop_on(const StreetMap& map) {
  // A strong component is a scrap unless it has so many streets, or this part of the largest one's.
  constexpr size_t kNeverAScrap = 1000;
  constexpr size_t kPartOfTheLargest = 10;
  // A map of fewer streets than this was drawn on purpose, so every street of it counts.
  constexpr size_t kSketch = 100;
  const std::vector<size_t>& sizes = map.component_sizes();
  const size_t largest = sizes.empty() ? 0 : std::ranges::max(sizes);
  const size_t least = largest < kSketch ? 0 : std::min(kNeverAScrap, largest / kPartOfTheLargest);
  // A forbidden turn can cut off one direction of a road, and a trip may still start or end on it.
  std::vector<bool> joined(sizes.size());
  for (size_t street = 0; street < sizes.size(); ++street) {
    if (sizes[street] >= least) joined[map.origins()[street].piece] = true;
  }
  std::vector<StreetReach> streets;
  for (int street = 0; street < std::ssize(sizes); ++street) {
    const StreetMap::Origin& origin = map.origins()[street];
    if (origin.passage.may_stop && joined[origin.piece])
      streets.push_back({map.streets()[street].line.front(), 1000 * origin.km, street});
  }
  return streets;
}

struct NearestSpot {
  double metres = kNever;
  LatLon position{};
  StreetPoint point;
};

NearestSpot nearest_spot(const StreetMap& map, int street, const LatLon& site) {
  const std::span<const LatLon> line = map.streets()[street].line;
  NearestSpot best;
  size_t segment = 0;
  for (size_t at = 1; at < line.size(); ++at) {
    const Foot foot = foot_on(line[at - 1], line[at], site);
    if (foot.metres >= best.metres) continue;
    best = {foot.metres, point_between(line[at - 1], line[at], foot.along)};
    segment = at;
  }
  const double before = kilometres_along(line.first(segment)) +
                        great_circle_kilometres(line[segment - 1], best.position);
  const double whole = map.origins()[street].km;
  best.point = {street, static_cast<float>(before < whole ? before / whole : 1)};
  return best;
}

Kerb find_kerb(const StreetMap& map, std::span<const StreetReach> streets, const LatLon& site) {
  std::vector<NearestSpot> spots;
  double least = kNever;
  for (const StreetReach& reach : streets) {
    const double radius = least + kSameSpot + reach.metres;
    if (std::abs(reach.start[0] - site[0]) * kMetresInADegree > radius ||
        std::abs(offset(site, reach.start)[0]) > radius)
      continue;
    const NearestSpot spot = nearest_spot(map, reach.street, site);
    if (spot.metres > least + kSameSpot) continue;
    least = std::min(least, spot.metres);
    spots.push_back(spot);
  }
  if (spots.empty()) return {};
  const LatLon nearest = std::ranges::min(spots, {}, &NearestSpot::metres).position;
  Kerb kerb{great_circle_kilometres(site, nearest)};
  for (const NearestSpot& spot : spots) {
    if (1000 * great_circle_kilometres(spot.position, nearest) <= kSameSpot)
      kerb.points.push_back(spot.point);
  }
  return kerb;
}

}  // namespace

std::vector<Kerb> find_kerbs(const StreetMap& map, std::span<const LatLon> sites) {
  const std::vector<StreetReach> streets = streets_to_stop_on(map);
  std::vector<Kerb> kerbs(sites.size());
  parallel_for(std::ssize(sites),
               [&](std::int64_t site) { kerbs[site] = find_kerb(map, streets, sites[site]); });
  return kerbs;
}

}  // namespace rondo
