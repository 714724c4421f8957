#include "core/io/table/point_rows.h"

#include <fmt/format.h>

#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/text/unicode.h"

namespace rondo {

void PointRows::add_point(int line, std::string lon, std::string lat) {
  points_.push_back({line, {std::move(lon), std::move(lat)}});
}

void PointRows::put(std::string property, std::string value) {
  Row& row = points_.back();
  // The geometry says where a site is, whatever its properties do.
  if (lower_case(property) == "lat" || lower_case(property) == "lon") property += " (table)";
  const auto [column, is_new] = columns_.emplace(lower_case(property), header_.cells.size());
  if (is_new) header_.cells.push_back(std::move(property));
  if (header_.cells.size() > kMostKeys) {
    throw InputError(fmt::format(
        "{}:{}: the points have too many different properties; remove some", file_, row.line));
  }
  row.cells.resize(std::max(row.cells.size(), column->second + 1));
  row.cells[column->second] = std::move(value);
}

Rows PointRows::take() {
  RowCollector rows(file_);
  rows.add(std::move(header_));
  for (Row& row : points_) rows.add(std::move(row));
  return {rows.take(), ',', true};
}

}  // namespace rondo
