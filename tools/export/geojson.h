#pragma once

#include <array>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "core/io/json_map.h"
#include "core/service/result.h"

/// The parts of a GeoJSON file, by RFC 7946.
namespace rondo::geojson {

/// The longitude, and then the latitude.
using Position = std::array<double, 2>;

/// Throws an InputError for a site that has no lat and lon.
Position position_of(const service::SiteDescription& site);

Json point(const Position& position);
Json line_through(const std::vector<Position>& positions);

/// A user's own columns join the properties, and give way to those of the same name.
Json feature(Json geometry, Json properties, const Named<std::string>& notes = {});

std::string file_text(std::vector<Json> features);

}  // namespace rondo::geojson
