#include "tools/export/parking/page.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "tools/export/markup.h"
#include "tools/export/schedule/headline.h"
#include "tools/export/schedule/route_map.h"

namespace rondo::parking {
namespace {

/// Such as "35 s" or "5 min 24 s".
std::string seconds_text(double seconds) {
  const std::int64_t whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  return whole % 60 == 0 ? fmt::format("{} min", whole / 60)
                         : fmt::format("{} min {} s", whole / 60, whole % 60);
}

/// A result from before there were directions still has a line with two ends.
std::vector<Direction> directions_to_draw(const RouteSummary& route) {
  if (!route.directions.empty()) return route.directions;
  std::vector<Direction> ends{
      {{.say = "Start"}}, {{.say = route.take ? "Take spot " + *route.take : "Go round again"}}};
  ends[0].point = 0;
  ends[1].point = route.line.size() - 1;
  return ends;
}

service::Position place_of(const MapPoint& point) { return {.lat = point.lat, .lon = point.lon}; }

/// The sites are the directions, which are the stops of one trip, then the spots, and last the
/// destination.
MapContent map_content(const ParkingResult& result, const std::vector<Direction>& directions) {
  const std::vector<MapPoint>& line = result.route.line;
  MapContent map{.trips = {{.name = "The likely route"}},
                 .key = {{"free", "free now"}, {"taken", "taken now"}, {"depot", "destination"}},
                 .hint = "Click a turn or a spot for its details.",
                 .site_noun = "spot"};
  double seconds = 0;
  for (size_t at = 0; at < directions.size(); ++at) {
    const Direction& direction = directions[at];
    const size_t point = direction.point.value_or(0);
    map.sites.push_back({direction.say, place_of(line.at(point)), "turn", length_text(direction)});
    map.trips[0].path.push_back(at);
    map.trips[0].stops.emplace_back(at, seconds_text(seconds));
    seconds += direction.seconds;
    if (at + 1 == directions.size()) break;
    Line& leg = map.legs[{static_cast<int>(at), static_cast<int>(at + 1)}];
    for (size_t next = point; next <= directions[at + 1].point.value_or(0); ++next)
      leg.push_back({line.at(next).lat, line.at(next).lon});
  }
  for (const SpotSummary& spot : result.spots) {
    Named<std::string> facts{{"street", spot.name.value_or("")}, {"walk", seconds_text(spot.walk)}};
    facts.insert(facts.end(), spot.notes.begin(), spot.notes.end());
    map.sites.push_back({spot.spot, spot.position ? place_of(*spot.position) : service::Position(),
                         spot.free ? "free" : "taken", spot.free ? "Free now" : "Taken now",
                         std::move(facts)});
  }
  if (result.destination)
    map.sites.push_back({"Destination", place_of(*result.destination), "depot"});
  return map;
}

/// On a page with a map, a click on this text shows the site with this number there.
std::string site_link(const ParkingResult& result, size_t site, std::string_view text) {
  if (result.route.line.empty()) return html_text(text);
  return fmt::format("<button data-site='{}'>{}</button>", site, html_text(text));
}

std::string directions_list(const ParkingResult& result, const std::vector<Direction>& directions) {
  std::string html;
  for (size_t at = 0; at < directions.size(); ++at) {
    const Direction& direction = directions[at];
    const std::string passed =
        direction.spots.empty() ? "" : fmt::format("; spots: {}", fmt::join(direction.spots, ", "));
    html += fmt::format("<li>{}<small>{}</small></li>\n", site_link(result, at, direction.say),
                        html_text(length_text(direction) + passed));
  }
  return "<ol id='directions'>" + html + "</ol>\n";
}

std::string spots_table(const ParkingResult& result, size_t first_site) {
  std::string html;
  for (const SpotSummary& spot : result.spots) {
    html += fmt::format(
        "<tr><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n",
        site_link(result, first_site++, spot.spot),
        html_text(spot.name.value_or(result.route.line.empty() ? spot.street : "no name")),
        spot.free ? "free" : "taken", seconds_text(spot.walk));
  }
  return scrolling(table({"Spot", "Street", "Now", "Walk"}, html));
}

std::string search_figures(const ParkingResult& result) {
  std::vector<std::pair<std::string, std::string>> numbers{
      {seconds_text(result.value), "expected, with the walk"},
      {fmt::format("{} of {}", std::ranges::count(result.spots, true, &SpotSummary::free),
                   result.spots.size()),
       "spots are free now"}};
  if (result.simulation) {
    const Simulation::Mean& saved = result.simulation->saved;
    numbers.emplace_back(
        fmt::format("{:.0f} ± {:.0f} s", saved.seconds, saved.standard_error),
        fmt::format("saved against going for the nearest free spot, in {} simulated searches",
                    result.simulation->runs));
  }
  return figures(numbers);
}

}  // namespace

std::string length_text(const Direction& direction) {
  if (direction.seconds == 0) return "";
  return (direction.metres ? fmt::format("{:.0f} m, ", *direction.metres) : "") +
         seconds_text(direction.seconds);
}

std::string search_page(const ParkingResult& result, const ExportRequest& request) {
  api::RunDescription about = request.describe();
  const std::vector<Direction> directions = directions_to_draw(result.route);
  const bool on_a_map = !result.route.line.empty();
  std::string route = section("Directions", directions_list(result, directions));
  if (on_a_map) {
    MapContent map = map_content(result, directions);
    map.backdrop = std::move(about.backdrop);
    route = fmt::format("<section id='routes'><div>{}</div><div>{}</div></section>\n",
                        route_map(map, request), scrolling(directions_list(result, directions)));
  }
  return page(
      about.name, "The likely route, while the spots stay as they are",
      search_figures(result) + route + section("Spots", spots_table(result, directions.size())),
      on_a_map ? map_page_assets() : PageAssets{map_page_assets().style});
}

}  // namespace rondo::parking
