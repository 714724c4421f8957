#include "tools/export/schedule/map.h"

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
  Json feature = geojson::feature(geojson::point(geojson::position_of(site.about)),
                                  std::move(properties), site.about.notes);
  feature["id"] = site.id();
  return feature;
}

Json trip_feature(const Itinerary& itinerary, const Itinerary::Trip& trip) {
  Json properties = {{"kind", "route"}, {"period", trip.period}, {"unit", itinerary.clock.unit}};
  if (trip.shift) properties.update(to_json(*trip.shift));
  if (trip.agent) properties["agent"] = *trip.agent;
  if (itinerary.partial) properties["partial"] = true;
  std::vector<service::Visit> visits;
  visits.reserve(trip.visits.size());
  for (const Itinerary::Visit& visit : trip.visits)
    visits.push_back({itinerary.sites[visit.site].id(), visit.time});
  properties["visits"] = to_json(visits);
  std::vector<geojson::Position> positions;
  for (const size_t site : trip.path())
    positions.push_back(geojson::position_of(itinerary.sites[site].about));
  return geojson::feature(geojson::line_through(positions), std::move(properties));
}

}  // namespace

std::string geojson_text(const Itinerary& itinerary) {
  std::vector<Json> features;
  features.reserve(itinerary.sites.size() + itinerary.trips.size());
  for (const Itinerary::Site& site : itinerary.sites) features.push_back(site_feature(site));
  for (const Itinerary::Trip& trip : itinerary.trips)
    features.push_back(trip_feature(itinerary, trip));
  return geojson::file_text(std::move(features));
}

}  // namespace rondo
