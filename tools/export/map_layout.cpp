#include "tools/export/map_layout.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rondo {
namespace {

using service::Position;

/// East and north on a flat map.
MapLayout flattened(const std::vector<Position>& positions) {
  const auto all_have = [&](auto first, auto second) {
    return std::ranges::all_of(
        positions, [&](const Position& position) { return position.*first && position.*second; });
  };
  const bool on_earth = all_have(&Position::lat, &Position::lon);
  MapLayout layout{.to_scale = on_earth || all_have(&Position::x, &Position::y)};
  const Position& origin = positions.front();
  for (const Position& position : positions) {
    const double turn = 2 * std::numbers::pi * static_cast<double>(layout.points.size()) /
                        static_cast<double>(positions.size());
    auto& point = layout.points.emplace_back(std::array{std::sin(turn), std::cos(turn)});
    if (on_earth) {
      const double east = std::remainder(position.lon.value_or(0) - origin.lon.value_or(0), 360);
      point = {east * std::cos(origin.lat.value_or(0) * std::numbers::pi / 180),
               position.lat.value_or(0)};
    } else if (layout.to_scale) {
      point = {position.x.value_or(0), position.y.value_or(0)};
    }
  }
  return layout;
}

}  // namespace

MapLayout map_layout(const std::vector<Position>& positions) {
  constexpr double kMargins = 40;
  constexpr double kLeastExtent = 1e-15;
  MapLayout layout = flattened(positions);
  const auto [west, east] =
      std::ranges::minmax(layout.points, {}, [](const auto& point) { return point[0]; });
  const auto [south, north] =
      std::ranges::minmax(layout.points, {}, [](const auto& point) { return point[1]; });
  const double scale =
      1 / std::max({(east[0] - west[0]) / (MapLayout::kWidth - kMargins),
                    (north[1] - south[1]) / (MapLayout::kHeight - kMargins), kLeastExtent});
  for (auto& point : layout.points) {
    point = {MapLayout::kWidth / 2 + scale * (point[0] - (west[0] + east[0]) / 2),
             MapLayout::kHeight / 2 - scale * (point[1] - (south[1] + north[1]) / 2)};
  }
  return layout;
}

}  // namespace rondo
