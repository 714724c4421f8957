#pragma once

#include <array>
#include <vector>

#include "core/service/result.h"

namespace rondo {

/// Where sites go in a drawing.
struct MapLayout {
  static constexpr double kWidth = 560;
  static constexpr double kHeight = 480;

  bool to_scale = false;  ///< Without positions, the sites stand in a ring.
  std::vector<std::array<double, 2>> points;
};

MapLayout map_layout(const std::vector<service::Position>& positions);

}  // namespace rondo
