#include "core/travel/map/backdrop.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "core/travel/map/geometry.h"
#include "core/travel/ragged.h"

namespace rondo {
namespace {

constexpr std::array kStoredBackdrop{std::pair{"backdrop.main_roads", &Backdrop::main_roads},
                                     std::pair{"backdrop.side_streets", &Backdrop::side_streets}};

/// A square around the sites, which leaves room for a window of any shape.
class Surroundings {
 public:
  explicit Surroundings(std::span<const LatLon> sites) : origin_(sites.front()) {
    constexpr double kMarginShare = 0.4;
    constexpr double kMarginMetres = 1000;
    for (const int axis : {0, 1}) {
      const auto along = [&](const LatLon& site) { return offset(origin_, site)[axis]; };
      const auto [least, most] = std::ranges::minmax(sites, {}, along);
      middle_[axis] = (along(least) + along(most)) / 2;
      reach_ = std::max(reach_, (0.5 + kMarginShare) * (along(most) - along(least)));
    }
    reach_ += kMarginMetres;
  }

  /// It is 0 in the middle, and 1 on the border.
  [[nodiscard]] double remoteness(const LatLon& point) const {
    const auto [east, north] = offset(origin_, point);
    return std::max(std::abs(east - middle_[0]), std::abs(north - middle_[1])) / reach_;
  }

 private:
  LatLon origin_;
  std::array<double, 2> middle_{};
  double reach_ = 0;
};

struct DrawnRoad {
  OsmId way = 0;
  double speed = 0;
  double remoteness = 0;
  Line line;
};

/// Joins the streets of each way again, so that fewer points draw it.
std::vector<DrawnRoad> roads_within(const Surroundings& surroundings, const StreetMap& map) {
  std::vector<DrawnRoad> roads;
  std::unordered_set<int> pieces;
  for (size_t street = 0; street < map.streets().size(); ++street) {
    const StreetMap::Origin& origin = map.origins()[street];
    if (origin.copy || !pieces.insert(origin.piece).second) continue;
    Line line = map.streets()[street].line;
    if (!origin.forward) std::ranges::reverse(line);
    const double remoteness =
        std::min(surroundings.remoteness(line.front()), surroundings.remoteness(line.back()));
    if (remoteness > 1) continue;
    if (!roads.empty() && roads.back().way == origin.way && roads.back().line.back() == line[0]) {
      roads.back().line.insert(roads.back().line.end(), line.begin() + 1, line.end());
    } else {
      roads.push_back({origin.way, origin.passage.speed, remoteness, std::move(line)});
    }
  }
  return roads;
}

}  // namespace

Backdrop backdrop_around(std::span<const LatLon> sites, const StreetMap& map, size_t most_points) {
  constexpr double kMainRoadSpeed = 35;
  if (sites.empty()) return {};
  std::vector<DrawnRoad> roads = roads_within(Surroundings(sites), map);
  std::ranges::stable_sort(
      roads, {}, [](const DrawnRoad& road) { return std::pair(-road.speed, road.remoteness); });
  Backdrop backdrop;
  size_t points = 0;
  for (const DrawnRoad& road : roads) {
    Line line = simplified(road.line, kDrawingTolerance);
    points += line.size();
    if (points > most_points) break;
    (road.speed >= kMainRoadSpeed ? backdrop.main_roads : backdrop.side_streets)
        .push_back(std::move(line));
  }
  return backdrop;
}

void save_backdrop(const Backdrop& backdrop, Checkpoint& arrays) {
  for (const auto& [name, part] : kStoredBackdrop) {
    Ragged<LatLon> lines;
    for (const Line& line : backdrop.*part) lines.add_list(line);
    lines.save(arrays, name);
  }
}

Backdrop load_backdrop(const Checkpoint& arrays) {
  Backdrop backdrop;
  for (const auto& [name, part] : kStoredBackdrop) {
    if (arrays.names_after(name).empty()) continue;
    Ragged<LatLon> lines;
    lines.load(arrays, name);
    for (int at = 0; at < lines.size(); ++at)
      (backdrop.*part).emplace_back(lines[at].begin(), lines[at].end());
  }
  return backdrop;
}

}  // namespace rondo
