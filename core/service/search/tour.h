#pragma once

#include <vector>

#include "core/run/allowance.h"
#include "core/run/random.h"
#include "core/service/roads.h"

namespace rondo {

/// Shortens a round trip through a set of sites: Lin and Kernighan's chains of reversals where
/// travel is symmetric, exchanges of segments always, and a small kick whenever those run out.
class TourShortener {
 public:
  TourShortener(const Roads& roads, const std::vector<int>& sites, int site_count);

  [[nodiscard]] Time length(const std::vector<int>& tour) const;
  void shorten(std::vector<int>& tour, Allowance& allowance, Random& random) const;

 private:
  const Roads& roads_;
  std::vector<std::vector<int>> neighbours_;
};

}  // namespace rondo
