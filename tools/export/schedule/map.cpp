#include "tools/export/schedule/map.h"

#include <cmath>

#include "tools/export/geojson.h"

namespace rondo {
namespace {

Json site_feature(const Itinerary::Site& site) {
  Json properties = {
      {"kind", site.is_depot ? "depot" : "site"}, {"site", site.id()}, {"visits", 0}};
  if (std::optional<service::SiteSummary> summary = site.summary) {
    summary->position = {};
    summary->notes.clear();
    properties.update(to_json(*summary));
  }
  if (!site.reason.empty()) properties["reason"] = site.reason;
  Json feature = geojson::feature(geojson::point(geojson::position_of(site.about)),
                                  std::move(properties), site.about.notes);
  feature["id"] = site.id();
  return feature;
}

SitePath path_of(const Itinerary::Trip& trip) {
  const std::vector<size_t> path = trip.path();
  return {path.begin(), path.end()};
}

/// OpenStreetMap gives positions to seven decimals, which is about a centimetre.
geojson::Position on_the_map(const LatLon& point) {
  const auto rounded = [](double degrees) { return std::round(degrees * 1e7) / 1e7; };
  return {rounded(std::remainder(point[1], 360)), rounded(point[0])};
}

/// Runs from site to site, along the streets wherever a leg's shape is known.
std::vector<geojson::Position> course_of(const Itinerary& itinerary, const SitePath& path,
                                         const Shapes& shapes) {
  std::vector<geojson::Position> course{geojson::position_of(itinerary.sites[path.front()].about)};
  for (size_t at = 1; at < path.size(); ++at) {
    const geojson::Position site = geojson::position_of(itinerary.sites[path[at]].about);
    if (const auto shape = shapes.find({path[at - 1], path[at]}); shape != shapes.end()) {
      for (const LatLon& point : shape->second) {
        if (const geojson::Position next = on_the_map(point); next != course.back() && next != site)
          course.push_back(next);
      }
    }
    course.push_back(site);
  }
  return course;
}

Json trip_feature(const Itinerary& itinerary, const Itinerary::Trip& trip, const Shapes& shapes) {
  Json properties = {{"kind", "route"}, {"period", trip.period}, {"unit", itinerary.clock.unit}};
  if (trip.shift) properties.update(to_json(*trip.shift));
  if (trip.agent) properties["agent"] = *trip.agent;
  if (itinerary.partial) properties["partial"] = true;
  std::vector<service::Visit> visits;
  visits.reserve(trip.visits.size());
  for (const Itinerary::Visit& visit : trip.visits)
    visits.push_back(
        {.site = itinerary.sites[visit.site].id(), .time = visit.time, .reload = visit.reload});
  properties["visits"] = to_json(visits);
  const SitePath path = path_of(trip);
  if (itinerary.roads) {
    double km = 0;
    bool on_streets = true;
    for (size_t at = 1; at < path.size(); ++at) {
      km += itinerary.roads->km(path[at - 1], path[at]);
      on_streets = on_streets && shapes.contains({path[at - 1], path[at]});
    }
    properties["km"] = to_the_metre(km);
    properties["follows_streets"] = on_streets;
  }
  return geojson::feature(geojson::line_through(course_of(itinerary, path, shapes)),
                          std::move(properties));
}

}  // namespace

std::string geojson_text(const Itinerary& itinerary) {
  std::vector<Json> features;
  features.reserve(itinerary.sites.size() + itinerary.trips.size());
  for (const Itinerary::Site& site : itinerary.sites) features.push_back(site_feature(site));
  const Shapes shapes = itinerary.shapes();
  for (const Itinerary::Trip& trip : itinerary.trips)
    features.push_back(trip_feature(itinerary, trip, shapes));
  return geojson::file_text(std::move(features));
}

}  // namespace rondo
