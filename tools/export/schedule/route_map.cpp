#include "tools/export/schedule/route_map.h"

#include <fmt/format.h>
#include <schedule_assets.h>

#include <absl/strings/str_replace.h>
#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/io/options.h"
#include "core/travel/map/backdrop.h"
#include "core/travel/map/geometry.h"
#include "tools/export/map_layout.h"
#include "tools/export/schedule/drawings.h"
#include "tools/export/schedule/headline.h"
#include "tools/export/schedule/tables.h"

namespace rondo {
namespace {

/// The page's coordinates are whole numbers of this step, which on the Earth is about a metre.
constexpr double kCoordinateStep = 1e-5;

/// Where the map puts each site: north, and then east.
struct Placement {
  bool on_earth = false;
  bool to_scale = true;
  /// Longitudes run on from this one, so that the antimeridian does not cut a town in two.
  double meridian = 0;
  std::vector<std::optional<LatLon>> points;

  explicit Placement(const std::vector<MapContent::Site>& sites) : points(sites.size()) {
    std::vector<size_t> with_lat, with_x, all;
    for (size_t site = 0; site < sites.size(); ++site) {
      const service::Position& position = sites[site].position;
      if (position.lat && position.lon) with_lat.push_back(site);
      if (position.x && position.y) with_x.push_back(site);
      all.push_back(site);
    }
    on_earth = !with_lat.empty() && with_lat.size() >= with_x.size();
    if (on_earth) {
      meridian = sites[with_lat.front()].position.lon.value_or(0);
      for (const size_t site : with_lat) {
        const service::Position& position = sites[site].position;
        points[site] = LatLon{position.lat.value_or(0), position.lon.value_or(0)};
      }
    } else {
      lay_out(sites, with_x.empty() ? all : with_x);
    }
  }

  /// The first point, and then the step to each next one, which takes few digits.
  [[nodiscard]] Json steps(const Line& line) const {
    Json steps = Json::array();
    std::array<std::int64_t, 2> last{};
    for (LatLon point : line) {
      if (on_earth) point[1] = meridian + std::remainder(point[1] - meridian, 360);
      for (const int axis : {0, 1}) {
        const std::int64_t whole = std::llround(point[axis] / kCoordinateStep);
        steps.push_back(whole - std::exchange(last[axis], whole));
      }
    }
    return steps;
  }

 private:
  void lay_out(const std::vector<MapContent::Site>& sites, const std::vector<size_t>& drawn) {
    std::vector<service::Position> positions;
    positions.reserve(drawn.size());
    for (const size_t site : drawn) positions.push_back(sites[site].position);
    const MapLayout layout = map_layout(positions);
    to_scale = layout.to_scale;
    for (size_t at = 0; at < drawn.size(); ++at)
      points[drawn[at]] = LatLon{-layout.points[at][1], layout.points[at][0]};
  }
};

/// What a click on the site shows, as pairs of a name and its text.
Named<std::string> site_facts(const Itinerary::Site& site, const Clock& clock) {
  Named<std::string> facts;
  const auto add = [&](const std::string& name, const std::string& text) {
    facts.emplace_back(name, text);
  };
  if (const std::optional<service::SiteSummary>& summary = site.summary) {
    add("gaps", gaps_text(*summary, clock));
    if (summary->asked_at_most) add("target", clock.format(*summary->asked_at_most));
    for (const auto& [name, words] : summary->rules) add(name, words);
  }
  if (site.about.service > 0) add("service", clock.format(site.about.service));
  for (const auto& [header, cell] : site.about.notes) add(header, cell);
  add("why", site.reason);
  return facts;
}

const char* site_kind(const Itinerary::Site& site) {
  if (site.is_depot) return "depot";
  if (site.left_out) return "out";
  return site.late_by() > 0 ? "late" : "fine";
}

MapContent content_of(const Itinerary& itinerary) {
  MapContent content{.legs = itinerary.shapes(),
                     .backdrop = itinerary.roads ? itinerary.roads->backdrop() : Backdrop(),
                     .has_days = itinerary.has_shifts,
                     .key = {{"depot", "depot"}, {"late", "late"}, {"out", "left out"}},
                     .hint = "Click a site for its details."};
  for (const Itinerary::Site& site : itinerary.sites) {
    content.sites.push_back({site.id(), site.about.position, site_kind(site),
                             site_status(itinerary, site), site_facts(site, itinerary.clock)});
  }
  for (const Itinerary::Trip& trip : itinerary.trips) {
    content.trips.push_back(
        {trip_name(trip), itinerary.days_from_start(trip), trip.crew_number(), trip.path()});
    for (const Itinerary::Visit& visit : trip.visits)
      content.trips.back().stops.emplace_back(visit.site, itinerary.time_text(visit.time));
  }
  return content;
}

Json sites_data(const MapContent& content, const Placement& placement) {
  Json sites = Json::array();
  for (const MapContent::Site& site : content.sites) {
    const std::optional<LatLon>& point = placement.points[sites.size()];
    Json facts = Json::array();
    for (const auto& [name, text] : site.facts) {
      if (!text.empty()) facts.push_back(Json::array({name, text}));
    }
    sites.push_back({{"name", site.name},
                     {"at", placement.steps(point ? Line{*point} : Line())},
                     {"kind", site.kind},
                     {"status", site.status},
                     {"facts", std::move(facts)}});
  }
  return sites;
}

Json trips_data(const MapContent& content) {
  Json trips = Json::array();
  for (const MapContent::Trip& trip : content.trips) {
    Json stops = Json::array();
    for (const auto& [site, time] : trip.stops) stops.push_back(Json::array({site, time}));
    trips.push_back({{"name", trip.name},
                     {"day", trip.day},
                     {"crew", trip.crew},
                     {"colour", crew_colour(trip.crew)},
                     {"path", trip.path},
                     {"stops", std::move(stops)}});
  }
  return trips;
}

/// The line of each leg whose shape is known, once, however many trips take it.
Json legs_data(const MapContent& content, const Placement& placement) {
  Json legs = Json::array();
  for (const auto& [leg, line] : content.legs)
    legs.push_back({leg.from, leg.to, placement.steps(simplified(line, kDrawingTolerance))});
  return legs;
}

Json lines_data(const std::vector<Line>& lines, const Placement& placement) {
  Json data = Json::array();
  for (const Line& line : lines) data.push_back(placement.steps(line));
  return data;
}

void expect_tile_address(const std::string& address) {
  const auto has = [&](const char* part) { return address.find(part) != std::string::npos; };
  const std::string rest = absl::StrReplaceAll(
      address, {{"{z}", ""}, {"{x}", ""}, {"{y}", ""}, {"{-y}", ""}, {"{s}", ""}, {"{r}", ""}});
  if ((address.starts_with("https://") || address.starts_with("http://")) && has("{z}") &&
      has("{x}") && (has("{y}") || has("{-y}")) && rest.find_first_of("{}") == std::string::npos)
    return;
  throw InputError(fmt::format(
      "{} is \"{}\"; give an address such as https://tiles.example/{{z}}/{{x}}/{{y}}.png, with "
      "nothing else in braces but {{s}} or {{r}}",
      option_name("tiles"), address));
}

/// It is null if the map loads nothing.
Json tiles_data(const ExportRequest& request, const Placement& placement) {
  const ExportOptions& options = request.options;
  if (options.tiles.empty()) return nullptr;
  expect_tile_address(options.tiles);
  if (!placement.on_earth) {
    request.progress.note(option_name("tiles") +
                          " is ignored, since the sites have no lat and lon");
    return nullptr;
  }
  if (options.attribution.empty()) {
    request.progress.note("most tile servers ask for a credit on the map; give it with " +
                          option_name("attribution"));
  }
  return {{"address", options.tiles}, {"attribution", options.attribution}};
}

std::string map_key(const MapContent& content, const Placement& placement) {
  std::string html;
  for (const auto& [kind, words] : content.key) {
    if (std::ranges::count(content.sites, kind, &MapContent::Site::kind) > 0)
      html += fmt::format("<span class='key'><i class='pin {}'></i>{}</span> ", kind, words);
  }
  html += fmt::format("<span class='hint'>{}</span>", content.hint);
  if (!placement.to_scale) html += " The sites have no positions, so they are drawn in a ring.";
  if (const auto hidden = std::ranges::count(placement.points, std::optional<LatLon>()); hidden > 0)
    html +=
        fmt::format(" The map lacks {} without a position.", counted(hidden, content.site_noun));
  return "<p>" + html + "</p>\n";
}

}  // namespace

std::string route_map(const MapContent& content, const ExportRequest& request) {
  const Placement placement(content.sites);
  const Backdrop& backdrop = content.backdrop;
  const Json data = {{"step", kCoordinateStep},
                     {"onEarth", placement.on_earth},
                     {"hasDays", content.has_days},
                     {"tiles", tiles_data(request, placement)},
                     {"sites", sites_data(content, placement)},
                     {"trips", trips_data(content)},
                     {"legs", legs_data(content, placement)},
                     {"mainRoads", lines_data(backdrop.main_roads, placement)},
                     {"sideStreets", lines_data(backdrop.side_streets, placement)}};
  // Without a "<", no name can end the script that holds it.
  return fmt::format(
      "<div id='map'><noscript>The map needs a browser that runs scripts.</noscript></div>\n"
      "<script id='map-data' type='application/json'>{}</script>\n{}",
      absl::StrReplaceAll(json_line(data), {{"<", "\\u003c"}}), map_key(content, placement));
}

std::string route_map(const Itinerary& itinerary, const ExportRequest& request) {
  return route_map(content_of(itinerary), request);
}

PageAssets map_page_assets() { return {kScheduleStyle, kScheduleScript}; }

}  // namespace rondo
