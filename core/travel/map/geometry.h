#pragma once

#include <array>

#include "core/travel/roads.h"

/// Points and lines on a flat projection, which is accurate enough within a town.
namespace rondo {

constexpr double kMetresInADegree = 111'195;

/// Projects to metres east and north of `origin`.
std::array<double, 2> offset(const LatLon& origin, const LatLon& point);
/// In degrees from north.
double heading(const LatLon& from, const LatLon& to);
/// How far the second heading lies to the right of the first, from -180 to 180 degrees.
double bend_between(double one, double other);

/// The point of a straight segment that is nearest to some other point.
struct Foot {
  double metres = 0;         ///< From that other point.
  double along = 0;          ///< The share of the segment that lies before it.
  bool on_the_left = false;  ///< Of the segment, the other point lies on this side.
};
Foot foot_on(const LatLon& start, const LatLon& end, const LatLon& point);

LatLon point_between(const LatLon& start, const LatLon& end, double share);
double kilometres_along(std::span<const LatLon> line);
/// The part of a line between two shares of its length.
Line part_of(std::span<const LatLon> line, double from, double to);
/// Leaves out the points that move the line by less than so many metres, after Douglas and Peucker.
Line simplified(std::span<const LatLon> line, double metres);

}  // namespace rondo
