#pragma once

#include <cmath>

namespace rondo {

/// A temperature or a price that falls geometrically as an annealing goes from 0 to 1.
struct GeometricSchedule {
  double first = 0;
  double last = 0;

  [[nodiscard]] double at(double progress) const {
    return first * std::pow(last / first, progress);
  }
};

}  // namespace rondo
