#include "tools/export/geojson.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/errors.h"

namespace rondo {
namespace {

using Position = std::array<double, 2>;

Position position_of(const Itinerary::Place& place) {
  if (!place.about.contains("lat") || !place.about.contains("lon")) {
    throw InputError(
        fmt::format("GeoJSON needs a lat and a lon for every site, and \"{}\" has none; export "
                    "html for a map of x and y",
                    place.id));
  }
  return {std::remainder(place.about.value("lon", 0.0), 360), place.about.at("lat")};
}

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

Json feature(Json geometry, Json properties) {
  return {{"type", "Feature"},
          {"geometry", std::move(geometry)},
          {"properties", std::move(properties)}};
}

void add_own_columns(const Json& notes, Json& properties) {
  for (const auto& note : notes.items())
    properties[properties.contains(note.key()) ? note.key() + " (table)" : note.key()] =
        note.value();
}

}  // namespace

std::string parking_geojson(const Json& result) {
  Json route = result.at("route");
  if (!route.contains("line"))
    throw InputError(
        "GeoJSON needs a map, and this town has only a list of streets; export its route as csv");
  const Json line = line_through(route.at("line"));
  route.erase("line");
  route.update({{"kind", "route"}, {"expected_seconds", result.at("value")}});
  Json features = Json::array({feature(line, route)});
  for (const Json& spot : result.at("spots")) {
    if (!spot.contains("position")) continue;
    Json properties = spot;
    for (const char* key : {"position", "notes"}) properties.erase(key);
    properties["kind"] = "spot";
    add_own_columns(spot.value("notes", Json::object()), properties);
    features.push_back(
        feature({{"type", "Point"}, {"coordinates", spot.at("position")}}, properties));
  }
  if (result.contains("destination"))
    features.push_back(feature({{"type", "Point"}, {"coordinates", result.at("destination")}},
                               {{"kind", "destination"}}));
  return json_text({{"type", "FeatureCollection"}, {"features", std::move(features)}});
}

std::string geojson_text(const Itinerary& itinerary) {
  Json features = Json::array();
  for (const Itinerary::Place& place : itinerary.places) {
    Json properties = {
        {"kind", place.is_depot ? "depot" : "site"}, {"site", place.id}, {"visits", 0}};
    if (!place.summary.is_null()) properties.update(place.summary);
    for (const char* key : {"lat", "lon", "x", "y", "notes"}) properties.erase(key);
    add_own_columns(place.about.at("notes"), properties);
    features.push_back(
        feature({{"type", "Point"}, {"coordinates", position_of(place)}}, std::move(properties)));
    features.back()["id"] = place.id;
  }
  for (const Itinerary::Trip& trip : itinerary.trips) {
    Json properties = {
        {"kind", "route"}, {"period", itinerary.period}, {"unit", itinerary.clock.unit}};
    if (!trip.shift.is_null()) properties.update(trip.shift);
    if (itinerary.partial) properties["partial"] = true;
    properties["visits"] = Json::array();
    for (const Itinerary::Visit& visit : trip.visits)
      properties.at("visits").push_back(
          {{"site", itinerary.places[visit.place].id}, {"time", visit.time}});
    std::vector<Position> positions;
    for (const size_t place : trip.path())
      positions.push_back(position_of(itinerary.places[place]));
    features.push_back(feature(line_through(positions), std::move(properties)));
  }
  return json_text({{"type", "FeatureCollection"}, {"features", std::move(features)}});
}

}  // namespace rondo
