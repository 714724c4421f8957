#include "core/travel/map/map_roads.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "core/io/errors.h"
#include "core/run/parallel.h"
#include "core/travel/map/backdrop.h"

namespace rondo {
namespace {

/// The extract and the street map take far more memory than the router, and end here.
Router router_on(InputFile xml, const Profile& profile, std::span<const LatLon> sites,
                 RoadTable& table, Backdrop& backdrop) {
  const std::string name = xml.name;
  const Extract extract = Extract::parse(std::exchange(xml, {}));
  const StreetMap map(extract, profile);
  const std::vector<Kerb> kerbs = find_kerbs(map, sites);
  if (std::ranges::any_of(kerbs, [](const Kerb& kerb) { return kerb.points.empty(); })) {
    throw InputError(fmt::format(
        "{}: this map has no road for this profile; give an extract with the town's highways",
        name));
  }
  std::ranges::transform(kerbs, table.off_road_km.begin(),
                         [](const Kerb& kerb) { return static_cast<float>(kerb.off_road_km); });
  backdrop = backdrop_around(sites, map);
  return {map, kerbs};
}

}  // namespace

InputFile measure_map(InputFile xml, const Profile& profile, std::span<const LatLon> sites) {
  RoadTable table(sites.size());
  Backdrop backdrop;
  Router router = router_on(std::move(xml), profile, sites, table, backdrop);
  router.measure_and_prune(table);
  Checkpoint arrays;
  table.save(arrays);
  router.save(arrays);
  save_backdrop(backdrop, arrays);
  return roads_file::pack("map", std::move(arrays));
}

Shapes MapRoads::shapes(std::span<const SitePath> paths) const {
  std::map<int, std::set<int>> wanted;
  for (const SitePath& path : paths) {
    for (size_t at = 1; at < path.size(); ++at) wanted[path[at - 1]].insert(path[at]);
  }
  const std::vector<std::pair<int, std::set<int>>> jobs(wanted.begin(), wanted.end());
  std::vector<Shapes> found(jobs.size());
  parallel_for(std::ssize(jobs), [&](std::int64_t job) {
    const auto& [from, targets] = jobs[job];
    found[job] = router_.shapes(from, std::vector(targets.begin(), targets.end()));
  });
  Shapes all;
  for (Shapes& some : found) all.merge(some);
  return all;
}

}  // namespace rondo
