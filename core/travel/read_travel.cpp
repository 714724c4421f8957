#include "core/travel/read_travel.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/io/config/names.h"
#include "core/io/config/text_files.h"
#include "core/travel/by_road.h"
#include "core/travel/match_rows.h"
#include "core/travel/road_warnings.h"
#include "core/travel/straight_lines.h"
#include "core/travel/through.h"

namespace rondo {
namespace {

TravelMatrix from_matrix(const Setting& matrix, const std::vector<Entry>& entries,
                         const Clock& clock) {
  TravelMatrix times(entries.size());
  const size_t sites = entries.size();
  const auto rows =
      matrix.items(sites, fmt::format("a matrix of {} rows, one for each site", sites));
  for (int from = 0; from < times.sites; ++from) {
    const auto row = rows[from].items(sites, fmt::format("{} times, one for each site", sites));
    for (int to = 0; to < times.sites; ++to) {
      if (!row[to].given()) continue;
      const double time = clock.duration(row[to]);
      if (from != to || time > 0) times(from, to) = clock.round(time);
    }
  }
  return times;
}

/// A floor plan lists a neighbour twice where two corridors lead to it. In a config, that is a
/// mistake.
TravelMatrix from_edges(const Setting& edges, const std::vector<Entry>& entries, const Clock& clock,
                        bool may_repeat) {
  TravelMatrix times(entries.size());
  const Names site(entries, "site");
  for (const Setting& edge : edges.items()) {
    const std::vector<Setting> parts = edge.items(3, "[from, to, time]");
    Time& known = times(site(parts[0]), site(parts[1]));
    const Time time = clock.whole_duration(parts[2]);
    if (known != TravelMatrix::kNoMove && known != time && !may_repeat) {
      edge.fail(fmt::format("gives a second time for the move from \"{}\" to \"{}\"; keep one",
                            parts[0].text(), parts[1].text()));
    }
    known = known == TravelMatrix::kNoMove ? time : std::min(known, time);
  }
  return times;
}

/// `rows` has each site's row in the file.
std::shared_ptr<const Roads> roads_in(const TravelFile& file, const std::vector<int>& rows) {
  if (file.km.empty()) return nullptr;
  std::vector<float> km;
  km.reserve(rows.size() * rows.size());
  for (const int from : rows) {
    for (const int to : rows) km.push_back(file.km[from * file.sites.size() + to]);
  }
  return std::make_shared<ListedRoads>(static_cast<int>(rows.size()), std::move(km));
}

void warn_of_a_reply(Config& config, const TravelFile& file, const std::vector<int>& rows,
                     const std::vector<Entry>& entries, const TravelMatrix& times,
                     const Clock& clock) {
  std::vector<float> off_road_km;
  off_road_km.reserve(rows.size());
  for (const int row : rows)
    off_road_km.push_back(
        static_cast<float>(file.waypoints[row].value_or(Waypoint()).moved_km.value_or(0)));
  warn_of_sites_off_the_road(config, entries, off_road_km);
  warn_of_unreachable_sites(config, entries, times);
  if (!file.has_positions()) warn_of_impossible_moves(config, entries, times, clock);
}

TravelMatrix from_file(Config& config, const TravelFile& file, const std::vector<Entry>& entries,
                       const Clock& clock) {
  if (file.matrix.empty()) return from_edges(Setting(file.edges, "move"), entries, clock, true);
  const Setting path = config.root()["travel"]["file"];
  const bool is_reply = file.match == TravelFile::Match::kByPosition;
  // A run folder of format 1 was planned with a reply's rows in their order.
  const std::vector<int> rows = file.has_positions() && !config.predates(2)
                                    ? rows_by_position(file, path, entries)
                                    : rows_by_label(file, path, entries);
  TravelMatrix times(entries.size());
  for (int from = 0; from < times.sites; ++from) {
    for (int to = 0; to < times.sites; ++to) {
      const double time = file.matrix[rows[from] * file.sites.size() + rows[to]];
      if (time > 0 || (time == 0 && from != to)) times(from, to) = clock.round(time);
    }
  }
  times.roads = roads_in(file, rows);
  if (is_reply) warn_of_a_reply(config, file, rows, entries, times, clock);
  return times;
}

/// Returns the key that says where the times come from, and refuses the options of other sources.
std::string_view source_of(const Setting& travel) {
  std::string_view source;
  for (const std::string_view key : {"matrix", "edges", "metric", "speed", "map", "osrm", "file"}) {
    // Beside a metric, a speed says that x and y are metres.
    if (!travel[key].given() || (key == "speed" && source == "metric")) continue;
    if (!source.empty()) travel[key].fail(fmt::format("stands beside \"{}\"; keep one", source));
    source = key;
  }
  if (source == "osrm" && travel["profile"].given())
    travel["profile"].fail("was chosen when the OSRM server's data was prepared; remove it");
  for (const auto& [option, owner] : {std::pair{"detour", "speed"},
                                      {"profile", "map"},
                                      {"drive_on", "map"},
                                      {"table_limit", "osrm"},
                                      {"timeout", "osrm"}}) {
    if (travel[option].given() && !travel[owner].given())
      travel[option].fail(fmt::format("applies only to travel by {}; remove it", owner));
  }
  return source;
}

TravelMatrix from_the_one_source(Config& config, const TravelFile& file,
                                 const std::vector<Entry>& entries, const Clock& clock) {
  const Setting travel = config.root()["travel"];
  const std::string_view source = source_of(travel);
  if (source == "matrix") return from_matrix(travel["matrix"], entries, clock);
  if (source == "edges") return from_edges(travel["edges"], entries, clock, false);
  if (source == "metric") return travel_by_metric(travel, entries, clock);
  if (source == "speed") return travel_by_speed(travel, entries, clock);
  if (source == "map") return travel_by_map(config, entries, clock);
  if (source == "osrm") return travel_by_osrm(config, entries, clock);
  if (source == "file") return from_file(config, file, entries, clock);
  travel.fail(
      "needs one of: speed, metric, matrix, edges, map, osrm or file, as in travel: {speed: 30 "
      "km/h}");
}

void warn_of_unread_parts(Config& config, const TravelFile& file) {
  const Setting path = config.root()["travel"]["file"];
  const Setting sites = config.root()["sites"];
  // A file that is also the table of sites is read whole there.
  if (file.unread.empty() ||
      (sites.is_map() && sites["file"].given() && sites["file"].text() == path.text()))
    return;
  config.warn(fmt::format(
      "{0}: as a travel file, it gives only travel, and these parts are not read: {1}; for service "
      "times, demands and windows, name it as the table too, with sites: {{file: {0}}}",
      path.text(), fmt::join(file.unread, ", ")));
}

Through read_through(const Setting& root, const TravelFile& file, std::span<const Time> times,
                     int sites) {
  // Finding the quickest ways examines every move once for every site.
  constexpr std::int64_t kMostSitesTimesMoves = 4'000'000'000;
  const Setting travel = root["travel"];
  if (!travel["through"].given()) {
    const bool listed = travel["edges"].given() || (travel["file"].given() && file.matrix.empty());
    return listed && root["calendar"].given() ? Through::kWhereNoMoveIsListed : Through::kNowhere;
  }
  // A straight line is the quickest way already, and a route on a map passes whatever is on its
  // way.
  const bool direct = std::ranges::any_of(std::array{"speed", "metric", "map", "osrm"},
                                          [&](const char* key) { return travel[key].given(); });
  if (!travel["through"].flag() || direct) return Through::kNowhere;
  const std::int64_t moves = std::ssize(times) - std::ranges::count(times, TravelMatrix::kNoMove);
  if (moves * sites > kMostSitesTimesMoves) {
    travel["through"].reject(fmt::format(
        "with {} sites it takes at most {} moves, and there are {}; list only the direct ones",
        sites, kMostSitesTimesMoves / sites, moves));
  }
  return Through::kEverywhere;
}

}  // namespace

void TravelReader::check_keys(const Setting& travel) {
  travel.allow({"speed",   "detour",  "metric",        "matrix",      "edges",
                "map",     "profile", "drive_on",      "osrm",        "table_limit",
                "timeout", "file",    "labels",        "sheet",       "encoding",
                "decimal", "round",   "cost_per_time", "cost_per_km", "through"});
}

const TravelFile& TravelReader::file(std::optional<size_t> sites) {
  const Setting travel = config_.root()["travel"];
  if (!file_) {
    file_ = travel["file"].given()
                ? read_travel_file(open_text_file(config_, travel), travel, clock_, sites)
                : TravelFile();
    warn_of_unread_parts(config_, *file_);
  }
  return *file_;
}

std::vector<Time> TravelReader::direct_times(const std::vector<Entry>& sites) {
  TravelMatrix direct = from_the_one_source(config_, file(sites.size()), sites, clock_);
  roads_ = std::move(direct.roads);
  return std::move(direct.times);
}

void TravelReader::add_indirect_times(std::span<Time> times, int sites) {
  roads_ =
      allow_passing(read_through(config_.root(), file(sites), times, sites), times, sites, roads_);
}

}  // namespace rondo
