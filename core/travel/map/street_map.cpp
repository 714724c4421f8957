#include "core/travel/map/street_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/travel/map/road_rules.h"

namespace rondo {
namespace {

constexpr double kRadian = std::numbers::pi / 180;

/// Projects to metres east and north of `origin`, which is accurate enough within a town.
std::array<double, 2> offset(const LatLon& origin, const LatLon& point) {
  constexpr double kMetresInADegree = 111'195;
  return {
      std::remainder(point[1] - origin[1], 360) * kMetresInADegree * std::cos(origin[0] * kRadian),
      (point[0] - origin[0]) * kMetresInADegree};
}

double heading(const LatLon& from, const LatLon& to) {
  const auto [east, north] = offset(from, to);
  return std::atan2(east, north) / kRadian;
}

double degrees_between(double one, double other) {
  return std::abs(std::remainder(one - other, 360));
}

bool is_closed(const Extract& extract, OsmId node) {
  const auto barrier = extract.barriers.find(node);
  return barrier != extract.barriers.end() && stops_cars(barrier->second);
}

}  // namespace

StreetMap::StreetMap(const Extract& extract, double turn_time) {
  std::unordered_map<OsmId, int> uses;
  for (const Extract::Way& way : extract.ways) {
    if (!car_speed(way.tags, true) && !car_speed(way.tags, false)) continue;
    for (const OsmId node : way.nodes) ++uses[node];
  }
  for (const Extract::Way& way : extract.ways) {
    if (!streets_of_way_.contains(way.id)) cut_way(extract, way, uses);
  }
  join(extract, turn_time);
  // A restriction with via ways copies streets, so the other restrictions must be applied first.
  for (const bool through_ways : {false, true}) {
    for (const Extract::Restriction& rule : extract.restrictions) {
      if (rule.via_ways.empty() != through_ways) apply(rule);
    }
  }
  for (int street = 0; street < std::ssize(exits_); ++street) {
    const auto is_u_turn = [&](const Exit& turn) { return turns_back(street, turn.street); };
    if (!std::ranges::all_of(exits_[street], is_u_turn)) std::erase_if(exits_[street], is_u_turn);
  }
  if (streets_.empty()) return;
  const std::vector<size_t> sizes = component_sizes(exits_);
  const auto hub = static_cast<int>(std::ranges::max_element(sizes) - sizes.begin());
  std::vector<double> only_the_hub(streets_.size(), kNever);
  only_the_hub[hub] = 0;
  const std::vector<double> to_hub = shortest_times(reversed(exits_), only_the_hub);
  for (size_t street = 0; street < streets_.size(); ++street) {
    leads_to_bulk_.push_back(to_hub[street] < kNever);
    in_bulk_.push_back(leads_to_bulk_.back() && sizes[street] == sizes[hub]);
  }
}

/// A way is cut at junctions and barriers, and where its nodes leave the extract.
void StreetMap::cut_way(const Extract& extract, const Extract::Way& way,
                        const std::unordered_map<OsmId, int>& uses) {
  const std::array speeds{car_speed(way.tags, true), car_speed(way.tags, false)};
  if (!speeds[0] && !speeds[1]) return;
  std::vector<OsmId> nodes;
  int pieces = 0;
  const auto end_piece = [&] {
    if (nodes.size() < 2) return;
    std::vector<LatLon> line(nodes.size());
    std::ranges::transform(nodes, line.begin(),
                           [&](OsmId node) { return extract.positions.at(node); });
    double kilometres = 0;
    for (size_t at = 1; at < line.size(); ++at)
      kilometres += great_circle_kilometres(line[at - 1], line[at]);
    Origin origin{way.id, nodes.front(), nodes.back(), static_cast<int>(streets_.size()),
                  allows_parking(way.tags)};
    for (size_t back = 0; back < speeds.size(); ++back) {
      if (const std::optional<double> speed = speeds[back]) {
        // Two nodes may lie on one point, but every street must take some time.
        constexpr double kShortestDrive = 0.1;
        streets_of_way_[way.id].push_back(static_cast<int>(streets_.size()));
        streets_.push_back({fmt::format("w{}.{}{}", way.id, pieces, back == 1 ? "r" : ""),
                            std::max(kShortestDrive, 3600 * kilometres / *speed), line});
        origins_.push_back(origin);
      }
      std::ranges::reverse(line);
      std::swap(origin.from, origin.to);
    }
    ++pieces;
  };
  for (const OsmId node : way.nodes) {
    if (!nodes.empty() && nodes.back() == node) continue;
    const bool known = extract.positions.contains(node);
    if (known) nodes.push_back(node);
    if (known && uses.at(node) == 1 && !is_closed(extract, node)) continue;
    end_piece();
    nodes.assign(known ? 1 : 0, node);
  }
  end_piece();
}

void StreetMap::join(const Extract& extract, double turn_time) {
  std::unordered_map<OsmId, std::vector<int>> leaving;
  std::unordered_map<OsmId, int> arms;
  for (int street = 0; street < std::ssize(origins_); ++street) {
    const Origin& origin = origins_[street];
    leaving[origin.from].push_back(street);
    if (origin.piece != street) continue;
    ++arms[origin.from];
    ++arms[origin.to];
  }
  exits_.resize(streets_.size());
  for (int street = 0; street < std::ssize(origins_); ++street) {
    const OsmId junction = origins_[street].to;
    const std::vector<LatLon>& line = streets_[street].line;
    for (const int next : leaving[junction]) {
      if (is_closed(extract, junction) && !turns_back(street, next)) continue;
      constexpr double kStraightOn = 45;
      const double bend = degrees_between(heading(line[line.size() - 2], line.back()),
                                          heading(streets_[next].line[0], streets_[next].line[1]));
      const bool turns = turns_back(street, next) || (arms[junction] > 2 && bend > kStraightOn);
      exits_[street].push_back({next, streets_[next].time + (turns ? turn_time : 0)});
    }
  }
}

StreetMap::Snap StreetMap::snap(const LatLon& point, const SnapOptions& options) const {
  Snap best;
  double best_score = kNever;
  for (int street = 0; street < std::ssize(streets_); ++street) {
    if (options.to_park ? !in_bulk_[street] || !origins_[street].parking : !leads_to_bulk_[street])
      continue;
    const std::vector<LatLon>& line = streets_[street].line;
    for (size_t at = 1; at < line.size(); ++at) {
      const auto [x, y] = offset(point, line[at - 1]);
      const auto [end_x, end_y] = offset(point, line[at]);
      const double east = end_x - x;
      const double north = end_y - y;
      const double along = std::clamp(
          -(x * east + y * north) / std::max(1e-12, east * east + north * north), 0.0, 1.0);
      const double metres = std::hypot(x + along * east, y + along * north);
      if (metres >= best_score) continue;
      // Facing the wrong way counts as this many metres; the wrong kerb only breaks a tie.
      constexpr double kWrongWay = 20;
      const bool on_the_left = north * x - east * y > 0;
      const double score =
          metres +
          (options.heading
               ? kWrongWay * degrees_between(*options.heading, heading(line[at - 1], line[at])) /
                     180
               : (on_the_left == options.keep_left ? 0 : 0.01));
      if (score >= best_score) continue;
      best_score = score;
      best = {street, metres};
    }
  }
  return best;
}

}  // namespace rondo
