#pragma once

#include <functional>
#include <vector>

#include "core/parking/guide.h"
#include "core/run/random.h"

namespace rondo::parking {

/// A driver says what to do, and need not fill in the bounds.
using Driver = std::function<Guidance(const Sight&)>;

/// Drives towards the free spot with the shortest drive and walk, and thinks again at each
/// junction. If none is free, it heads for the best one all the same.
Driver nearest_free_driver(const Town& town);

/// The seconds of one search, with the walk. What the spots do follows from `random` alone, so
/// that two drivers can be compared in the same town.
double simulate_search(const Town& town, const Driver& driver, const Random& random);

/// The streets that a driver takes while the spots stay as they are, up to the spot or until the
/// search starts to circle. `take` is that spot, or -1.
struct LikelyRoute {
  std::vector<int> streets;
  int take = -1;
};
LikelyRoute likely_route(const Town& town, const Driver& driver);

}  // namespace rondo::parking
