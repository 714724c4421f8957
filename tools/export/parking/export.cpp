#include "tools/export/parking/export.h"

#include <fmt/format.h>

#include "core/io/errors.h"
#include "tools/export/geojson.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo::parking {
namespace {

/// A row for each street of the likely route.
std::string route_csv(const RouteSummary& route) {
  Sheet sheet({"step", "street", "take"});
  for (size_t step = 0; step < route.streets.size(); ++step) {
    Sheet::Row row{{"step", step}, {"street", route.streets[step]}};
    if (step + 1 == route.streets.size() && route.take) row.emplace_back("take", *route.take);
    sheet.add(std::move(row));
  }
  return sheet.csv();
}

geojson::Position position_of(const MapPoint& point) { return {point.lon, point.lat}; }

/// The likely route, the spots and the destination.
std::string town_geojson(const ParkingResult& result) {
  const RouteSummary& route = result.route;
  if (route.line.empty())
    throw InputError(
        "GeoJSON needs a map, and this town has only a list of streets; export its route as csv");
  std::vector<geojson::Position> line;
  line.reserve(route.line.size());
  for (const MapPoint& point : route.line) line.push_back(position_of(point));
  std::vector<Json> features;
  features.push_back(geojson::feature(geojson::line_through(line),
                                      {{"streets", route.streets},
                                       {"take", route.take ? Json(*route.take) : Json()},
                                       {"kind", "route"},
                                       {"expected_seconds", result.value}}));
  for (const SpotSummary& spot : result.spots) {
    if (!spot.position) continue;
    features.push_back(geojson::feature(geojson::point(position_of(*spot.position)),
                                        {{"spot", spot.spot},
                                         {"street", spot.street},
                                         {"free", spot.free},
                                         {"walk", spot.walk},
                                         {"kind", "spot"}},
                                        spot.notes));
  }
  if (result.destination) {
    features.push_back(geojson::feature(geojson::point(position_of(*result.destination)),
                                        {{"kind", "destination"}}));
  }
  return geojson::file_text(std::move(features));
}

}  // namespace

std::string summary_of(const ParkingResult& result) {
  const Action& action = result.action;
  const RouteSummary& route = result.route;
  std::string text = fmt::format(
      "Now: {} {}\n{}{}\n\nValue  {:.2f} s expected, with the walk\n{}",
      action.take ? "take" : "drive", printable(action.take.value_or(action.drive.value_or(""))),
      listed("While the spots stay as they are", route.streets),
      route.take ? "and take " + printable(*route.take) : "and round again", result.value,
      bounds_line(result, result.lower, result.value));
  if (result.policy == PolicySource::kRule)
    text += "       The turns follow a rule of thumb, which beat the table in simulated searches\n";
  if (result.approximate()) text += "       That is approximate, since the town was simplified\n";
  if (result.simulation) {
    const Simulation& simulation = *result.simulation;
    text += fmt::format(
        "       In {} searches it took {:.1f} s: {:.1f} ± {:.1f} s less than going for the nearest "
        "free spot\n",
        simulation.runs, simulation.policy.seconds, simulation.saved.seconds,
        simulation.saved.standard_error);
  }
  return text + saved_line(result, "ask for each turn with: rondo act {}");
}

std::optional<std::string> exported(const ParkingResult& result, const ExportRequest& request) {
  if (request.format == api::Format::kCsv) return route_csv(result.route);
  if (request.format == api::Format::kGeoJson) return town_geojson(result);
  return std::nullopt;
}

}  // namespace rondo::parking
