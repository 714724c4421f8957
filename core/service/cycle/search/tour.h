#pragma once

#include <vector>

#include "core/run/random.h"
#include "core/search/work_budget.h"
#include "core/service/cycle/shortest_paths.h"

namespace rondo::service {

/// Shortens a round trip through a set of sites: Lin and Kernighan's chains of reversals where
/// travel is symmetric, exchanges of segments always, and a small kick whenever those run out.
class TourShortener {
 public:
  TourShortener(const ShortestPaths& paths, const std::vector<int>& sites, int site_count);

  [[nodiscard]] Time length(const std::vector<int>& tour) const;
  void shorten(std::vector<int>& tour, WorkBudget& budget, Random& random) const;

 private:
  const ShortestPaths& paths_;
  std::vector<std::vector<int>> neighbours_;
};

}  // namespace rondo::service
