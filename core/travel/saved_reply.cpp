#include <fmt/format.h>

#include <algorithm>

#include "core/io/errors.h"
#include "core/io/text/encoding.h"
#include "core/travel/travel_file.h"

namespace rondo {
namespace {

/// An engine may put a place on one road as an origin and on another as a destination.
bool has_the_same_places_both_ways(const MatrixReply& reply) {
  constexpr double kSamePlaceKm = 0.05;
  if (reply.sources.empty() || reply.destinations.empty()) return true;
  return std::ranges::equal(
      reply.sources, reply.destinations, [](const auto& one, const auto& other) {
        return !one || !other ||
               great_circle_kilometres(one->position, other->position) < kSamePlaceKm;
      });
}

}  // namespace

TravelFile read_saved_reply(const InputFile& file, const Clock& clock) {
  const auto refuse = [&](const std::string& reason) {
    throw InputError(file.name + ": " + reason);
  };
  MatrixReply reply = MatrixReply::parse(decode_text(file), file.name);
  if (clock.unit.empty())
    refuse("its times are seconds, so the config needs a unit, as in unit: minute");
  if (reply.rows != reply.columns)
    refuse(fmt::format("it has {} rows of {} times; the matrix must be square", reply.rows,
                       reply.columns));
  if (!has_the_same_places_both_ways(reply))
    refuse("its sources and destinations differ; ask with the same places as both, in one order");

  TravelFile travel{.matrix = std::move(reply.seconds),
                    .match = TravelFile::Match::kByPosition,
                    .km = std::move(reply.km),
                    .waypoints = std::move(reply.sources)};
  for (size_t at = 0; at < travel.matrix.size(); ++at) {
    double& time = travel.matrix[at];
    time = time == MatrixReply::kNoRoute ? TravelFile::kNoMove : time / clock.unit_seconds;
    if (time > kLongestDuration)
      refuse(
          fmt::format("the time in row {} and column {} is more than {} units; write null for "
                      "no route",
                      at / reply.rows + 1, at % reply.rows + 1, kLongestDuration));
  }
  travel.waypoints.resize(reply.rows);
  const Node location{.file = std::make_shared<std::string>(file.name)};
  for (const std::optional<Waypoint>& waypoint : travel.waypoints) {
    Node& site = travel.add_site(location, std::to_string(travel.sites.size() + 1));
    if (!waypoint) continue;
    const LatLon& position = waypoint->position;
    for (const size_t axis : {1, 0}) {
      site.put({.kind = Node::Kind::kScalar,
                .file = location.file,
                .key = axis == 0 ? "lat" : "lon",
                .text = fmt::format("{}", position[axis])});
    }
  }
  return travel;
}

}  // namespace rondo
