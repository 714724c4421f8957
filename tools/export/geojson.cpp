#include "tools/export/geojson.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/errors.h"

namespace rondo::geojson {

Position position_of(const service::SiteDescription& site) {
  const service::Position& position = site.position;
  if (!position.lat || !position.lon) {
    throw InputError(
        fmt::format("GeoJSON needs a lat and a lon for every site, and \"{}\" has none; export "
                    "html for a map of x and y",
                    site.site));
  }
  return {std::remainder(*position.lon, 360), *position.lat};
}

Json point(const Position& position) { return {{"type", "Point"}, {"coordinates", position}}; }

/// A line that crosses the antimeridian is cut there (section 3.1.9).
Json line_through(const std::vector<Position>& positions) {
  std::vector<std::vector<Position>> parts{{positions.front()}};
  for (size_t at = 1; at < positions.size(); ++at) {
    const Position& from = positions[at - 1];
    const Position& to = positions[at];
    if (std::abs(to[0] - from[0]) > 180) {
      const double edge = std::copysign(180, from[0]);
      const double way = std::remainder(to[0] - from[0], 360);
      const double latitude = std::lerp(from[1], to[1], way == 0 ? 0 : (edge - from[0]) / way);
      parts.back().push_back({edge, latitude});
      parts.push_back({{-edge, latitude}});
    }
    parts.back().push_back(to);
  }
  if (parts.size() == 1) return {{"type", "LineString"}, {"coordinates", parts.front()}};
  return {{"type", "MultiLineString"}, {"coordinates", parts}};
}

Json feature(Json geometry, Json properties, const Named<std::string>& notes) {
  for (const auto& [name, cell] : notes)
    properties[properties.contains(name) ? name + " (table)" : name] = cell;
  return {{"type", "Feature"},
          {"geometry", std::move(geometry)},
          {"properties", std::move(properties)}};
}

std::string file_text(std::vector<Json> features) {
  return json_text({{"type", "FeatureCollection"}, {"features", std::move(features)}});
}

}  // namespace rondo::geojson
