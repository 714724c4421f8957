#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/io/table/table.h"

/// Finds positions under headers that are not read by themselves. Only `init` acts on these.
namespace rondo::service {

/// The two columns of a position.
struct Axes {
  size_t east = 0;
  size_t north = 0;
};

/// Finds two headers that differ only as lat and lon do, such as CLIENT_LAT and CLIENT_LONG, above
/// numbers.
std::optional<Axes> find_degree_columns(const Table& table);

/// Finds two headers such as POINT_X and POINT_Y, or Easting and Northing, above numbers.
std::optional<Axes> find_plane_columns(const Table& table);

/// Finds a column that has both degrees in most of its cells.
std::optional<size_t> find_position_column(const Table& table);

enum class Coordinates : std::uint8_t {
  kPlain,
  kDegrees,
  kSwappedDegrees,  ///< The latitude is in the column for the east.
  kMetres
};

/// Says what the numbers under x and y look like. Real places lie close together, far from the
/// origin.
Coordinates coordinates_in(const Table& table, Axes axes);

/// The median of a column's numbers.
double middle_of(const Table& table, size_t column);

}  // namespace rondo::service
