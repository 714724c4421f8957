#include "core/travel/map/geometry.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rondo {
namespace {

constexpr double kRadian = std::numbers::pi / 180;

}  // namespace

std::array<double, 2> offset(const LatLon& origin, const LatLon& point) {
  return {
      std::remainder(point[1] - origin[1], 360) * kMetresInADegree * std::cos(origin[0] * kRadian),
      (point[0] - origin[0]) * kMetresInADegree};
}

double heading(const LatLon& from, const LatLon& to) {
  const auto [east, north] = offset(from, to);
  return std::atan2(east, north) / kRadian;
}

double bend_between(double one, double other) { return std::remainder(other - one, 360); }

Foot foot_on(const LatLon& start, const LatLon& end, const LatLon& point) {
  const auto [x, y] = offset(point, start);
  const auto [end_x, end_y] = offset(point, end);
  const double east = end_x - x;
  const double north = end_y - y;
  const double along =
      std::clamp(-(x * east + y * north) / std::max(1e-12, east * east + north * north), 0.0, 1.0);
  return {std::hypot(x + along * east, y + along * north), along, north * x - east * y > 0};
}

LatLon point_between(const LatLon& start, const LatLon& end, double share) {
  if (share >= 1) return end;
  return {std::lerp(start[0], end[0], share),
          start[1] + share * std::remainder(end[1] - start[1], 360)};
}

double kilometres_along(std::span<const LatLon> line) {
  double kilometres = 0;
  for (size_t at = 1; at < line.size(); ++at)
    kilometres += great_circle_kilometres(line[at - 1], line[at]);
  return kilometres;
}

Line part_of(std::span<const LatLon> line, double from, double to) {
  const double whole = kilometres_along(line);
  Line part;
  double start = 0;
  for (size_t at = 1; at < line.size(); ++at) {
    const double length = great_circle_kilometres(line[at - 1], line[at]);
    const auto point_at = [&](double share) {
      return point_between(line[at - 1], line[at], (share * whole - start) / length);
    };
    if (length > 0 && start + length >= from * whole && start <= to * whole) {
      if (part.empty()) part.push_back(point_at(from));
      part.push_back(point_at(to));
    }
    start += length;
  }
  return part;
}

Line simplified(std::span<const LatLon> line, double metres) {
  if (line.empty()) return {};
  Line kept{line.front()};
  size_t start = 0;
  // These are the ends of the parts that are still to do, the nearest last.
  std::vector<size_t> ends(line.size() > 1 ? 1 : 0, line.size() - 1);
  while (!ends.empty()) {
    const size_t end = ends.back();
    std::pair<double, size_t> farthest{0, end};
    for (size_t at = start + 1; at < end; ++at)
      farthest = std::max(farthest, {foot_on(line[start], line[end], line[at]).metres, at});
    if (farthest.first > metres) {
      ends.push_back(farthest.second);
    } else {
      kept.push_back(line[end]);
      start = end;
      ends.pop_back();
    }
  }
  return kept;
}

}  // namespace rondo
