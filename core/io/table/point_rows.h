#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/io/table/rows.h"

namespace rondo {

/// Makes a table of a map's points, with the columns `lon`, `lat` and one for each property.
class PointRows {
 public:
  explicit PointRows(std::string file) : file_(std::move(file)) {}

  void add_point(int line, std::string lon, std::string lat);
  /// Gives the latest point a property.
  void put(std::string property, std::string value);

  Rows take();

 private:
  std::string file_;
  Row header_{1, {"lon", "lat"}};
  std::map<std::string, size_t> columns_;
  std::vector<Row> points_;
};

}  // namespace rondo
