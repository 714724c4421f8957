#include "core/travel/by_road.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/limits.h"
#include "core/travel/map/backdrop.h"
#include "core/travel/map/map_roads.h"
#include "core/travel/road_warnings.h"
#include "core/travel/server/server_roads.h"
#include "core/travel/site_positions.h"

namespace rondo {
namespace {

void expect_a_unit(const Setting& source, const Clock& clock) {
  if (clock.unit.empty()) source.fail("needs a unit in the config, as in unit: minute");
}

std::unique_ptr<Profile> read_profile(const Setting& travel) {
  const bool keep_left =
      travel["drive_on"].given() && travel["drive_on"].choice({"right", "left"}) == 1;
  switch (travel["profile"].given() ? travel["profile"].choice({"car", "bike", "foot"}) : 0) {
    case 0:
      return std::make_unique<CarProfile>(keep_left);
    case 1:
      return std::make_unique<BikeProfile>(keep_left);
    default:
      return std::make_unique<FootProfile>();
  }
}

OsrmSettings read_server(const Setting& travel) {
  constexpr double kLongestTimeout = 24 * 3600;
  const std::optional<Url> url = Url::parse(travel["osrm"].text());
  if (!url) travel["osrm"].reject("give the server's address, such as http://localhost:5000");
  OsrmSettings settings{*url};
  settings.table_limit = travel["table_limit"].count_or(settings.table_limit, 1, kMostSites);
  if (const Setting timeout = travel["timeout"]; timeout.given()) {
    settings.patience.timeout_seconds = seconds_in(timeout);
    if (settings.patience.timeout_seconds <= 0 ||
        settings.patience.timeout_seconds > kLongestTimeout)
      timeout.reject("give a positive time of up to a day, such as 30s");
  }
  return settings;
}

TravelMatrix in_whole_units(const RoadTable& table, const InputFile& file, Config& config,
                            const std::vector<Entry>& sites, const Clock& clock) {
  if (table.sites() != std::ssize(sites)) {
    throw InputError(fmt::format("{}: it was measured for {} sites, and there are {}; train afresh",
                                 file.name, table.sites(), sites.size()));
  }
  TravelMatrix travel(sites.size());
  std::ranges::transform(table.seconds, travel.times.begin(), [&](float seconds) {
    return seconds == RoadTable::kNoRoute ? TravelMatrix::kNoMove
                                          : clock.round(seconds / clock.unit_seconds);
  });
  warn_of_sites_off_the_road(config, sites, table.off_road_km);
  warn_of_unreachable_sites(config, sites, travel);
  return travel;
}

}  // namespace

TravelMatrix travel_by_map(Config& config, const std::vector<Entry>& sites, const Clock& clock) {
  const Setting travel = config.root()["travel"];
  expect_a_unit(travel["map"], clock);
  const std::unique_ptr<Profile> profile = read_profile(travel);
  const std::vector<LatLon> positions = positions_for(travel, sites);
  const auto measured = [&](InputFile xml) {
    return measure_map(std::move(xml), *profile, positions);
  };
  InputFile file = config.open(travel["map"], [&](const std::filesystem::path& path) {
    return measured(load_extract_with_paths(path));
  });
  // A map that was given in memory is still a map.
  if (!file.name.ends_with(roads_file::kEnding)) file = measured(std::move(file));
  const Checkpoint arrays = roads_file::unpack(file);
  RoadTable table(arrays);
  TravelMatrix times = in_whole_units(table, file, config, sites, clock);
  times.roads = std::make_shared<MapRoads>(std::move(table), Router(arrays), load_backdrop(arrays));
  return times;
}

TravelMatrix travel_by_osrm(Config& config, const std::vector<Entry>& sites, const Clock& clock) {
  const Setting travel = config.root()["travel"];
  expect_a_unit(travel["osrm"], clock);
  OsrmSettings server = read_server(travel);
  std::vector<LatLon> positions = positions_for(travel, sites);
  const InputFile& file = config.derive("travel.osrm", [&] {
    Checkpoint arrays;
    OsrmClient(server).table(positions).save(arrays);
    return roads_file::pack("osrm-table", std::move(arrays));
  });
  RoadTable table(roads_file::unpack(file));
  TravelMatrix times = in_whole_units(table, file, config, sites, clock);
  times.roads = std::make_shared<ServerRoads>(std::move(table), std::move(server),
                                              std::move(positions), config);
  return times;
}

}  // namespace rondo
