#include "core/travel/server/server_roads.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/errors.h"
#include "core/run/cutoff.h"
#include "core/run/run_folder.h"
#include "core/travel/ragged.h"

namespace rondo {
namespace {

/// The name under which a run's config has the shapes.
constexpr const char* kShapesInput = "travel.osrm.shapes";

InputFile file_of_shapes(const Shapes& shapes) {
  std::vector<Leg> legs;
  Ragged<LatLon> lines;
  for (const auto& [leg, line] : shapes) {
    legs.push_back(leg);
    lines.add_list(line);
  }
  Checkpoint arrays;
  put_records(arrays, "shapes.legs", legs);
  lines.save(arrays, "shapes.lines");
  return roads_file::pack("osrm-shapes", std::move(arrays));
}

Shapes shapes_in(const InputFile& file) {
  const Checkpoint arrays = roads_file::unpack(file);
  const std::vector<Leg> legs = get_records<Leg>(arrays, "shapes.legs");
  Ragged<LatLon> lines;
  lines.load(arrays, "shapes.lines");
  Shapes shapes;
  for (int at = 0; at < lines.size(); ++at)
    shapes[legs.at(at)].assign(lines[at].begin(), lines[at].end());
  return shapes;
}

}  // namespace

ServerRoads::ServerRoads(RoadTable table, OsrmSettings server, std::vector<LatLon> sites,
                         const Config& config)
    : ListedRoads(table.sites(), std::move(table.km)),
      server_(std::move(server)),
      sites_(std::move(sites)) {
  if (const auto file = config.attachments().find(kShapesInput); file != config.attachments().end())
    kept_ = shapes_in(file->second);
}

Shapes ServerRoads::shapes(std::span<const SitePath> /*paths*/) const { return kept_; }

void ServerRoads::ask_for_missing(std::span<const SitePath> paths, Shapes& shapes) const {
  constexpr size_t kLegsInARequest = 100;
  OsrmClient client(server_);
  for (const SitePath& path : paths) {
    for (size_t first = 0; first + 1 < path.size(); first += kLegsInARequest) {
      std::vector<Leg> legs;
      std::vector<LatLon> points{sites_[path[first]]};
      for (size_t at = first + 1; at < path.size() && legs.size() < kLegsInARequest; ++at) {
        legs.push_back({path[at - 1], path[at]});
        points.push_back(sites_[path[at]]);
      }
      if (std::ranges::all_of(legs, [&](const Leg& leg) { return shapes.contains(leg); })) continue;
      std::vector<Line> lines = client.route(points);
      for (size_t at = 0; at < legs.size(); ++at) shapes.emplace(legs[at], std::move(lines[at]));
    }
  }
}

void ServerRoads::keep_shapes(std::span<const SitePath> paths, const Cutoff& cutoff, RunFolder& run,
                              Progress& progress) const {
  Shapes shapes = kept_;
  std::string cause;
  try {
    if (!finishes_before(cutoff, [&] { ask_for_missing(paths, shapes); }))
      cause = "there was no time left to ask the server";
  } catch (const InputError& error) {
    cause = error.what();
  }
  if (shapes.size() > kept_.size()) run.store_input(kShapesInput, file_of_shapes(shapes));
  if (cause.empty()) return;
  progress.warn(fmt::format(
      "a map of this run will draw some legs straight, since their shapes are missing ({}){}",
      cause,
      run.command() == "train"
          ? fmt::format("; \"rondo resume {}\" asks for them again", run.path().string())
          : ""));
}

}  // namespace rondo
