#include "tools/export/parking/export.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/io/errors.h"
#include "tools/export/geojson.h"
#include "tools/export/parking/page.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo::parking {
namespace {

/// A row for each street of the likely route, with the direction that leads into it, if any.
std::string route_csv(const RouteSummary& route) {
  std::vector<std::string> headers{"step", "street", "take"};
  if (!route.directions.empty()) headers.insert(headers.end(), {"turn", "name", "say"});
  Sheet sheet(headers);
  auto direction = route.directions.begin();
  for (size_t step = 0; step < route.streets.size(); ++step) {
    Sheet::Row row{{"step", step}, {"street", route.streets[step]}};
    const bool is_last = step + 1 == route.streets.size();
    if (is_last && route.take) row.emplace_back("take", *route.take);
    std::vector<std::string> sentences;
    if (direction != route.directions.end() && direction->step == step) {
      row.emplace_back("turn", std::string(name_of(direction->turn)));
      row.emplace_back("name", direction->name.value_or(""));
      sentences.push_back(direction++->say);
    }
    if (is_last && direction != route.directions.end()) sentences.push_back(direction->say);
    if (!sentences.empty()) row.emplace_back("say", fmt::to_string(fmt::join(sentences, ". ")));
    sheet.add(std::move(row));
  }
  return sheet.csv();
}

std::string route_text(const RouteSummary& route) {
  if (route.directions.empty()) {
    return listed("While the spots stay as they are", route.streets) +
           (route.take ? "and take " + printable(*route.take) : "and round again") + '\n';
  }
  std::vector<TextRow> rows{{"", "While the spots stay as they are", ""}};
  for (const Direction& direction : route.directions)
    rows.push_back({std::to_string(rows.size()), direction.say, length_text(direction)});
  return '\n' + aligned(std::move(rows), "the JSON and the exports");
}

std::string action_text(const Action& action) {
  if (action.instruction) return action.instruction->say;
  return action.take ? "take " + *action.take : "drive " + action.drive.value_or("");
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
  for (const Direction& direction : route.directions)
    features.back()["properties"]["directions"].push_back(direction.say);
  for (const SpotSummary& spot : result.spots) {
    if (!spot.position) continue;
    features.push_back(geojson::feature(geojson::point(position_of(*spot.position)),
                                        {{"spot", spot.spot},
                                         {"street", spot.street},
                                         {"free", spot.free},
                                         {"walk", spot.walk},
                                         {"kind", "spot"}},
                                        spot.notes));
    if (spot.name) features.back()["properties"].emplace("street_name", *spot.name);
  }
  if (result.destination) {
    features.push_back(geojson::feature(geojson::point(position_of(*result.destination)),
                                        {{"kind", "destination"}}));
  }
  return geojson::file_text(std::move(features));
}

}  // namespace

std::string summary_of(const ParkingResult& result) {
  std::string text = fmt::format("Now: {}\n{}\nValue  {:.2f} s expected, with the walk\n{}",
                                 printable(action_text(result.action)), route_text(result.route),
                                 result.value, bounds_line(result, result.lower, result.value));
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
  if (request.format == api::Format::kHtml) return search_page(result, request);
  return std::nullopt;
}

}  // namespace rondo::parking
