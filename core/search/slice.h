#pragma once

#include <cstdint>
#include <functional>

#include "core/run/random.h"
#include "core/search/work_budget.h"

namespace rondo {

/// What the caller of a search decides anew for each slice.
struct SearchTerms {
  int annealers = 1;        ///< How many a new epoch starts.
  bool by_clock = false;    ///< Whether seconds are real or nominal; see WorkBudget.
  double seconds_left = 0;  ///< A new epoch is planned to end within these.
  double effort = 1;        ///< This scales the usual length of a new epoch.
  /// The rank in a cluster. Its annealers are numbered after those of the islands before it.
  int island = 0;
};

/// One short piece of an epoch, as the hooks of a search see it.
struct Slice {
  using Job = std::function<void(std::int64_t index, WorkBudget& budget, Random& random)>;

  SearchTerms terms;
  int epoch = 0;
  Random random;

  /// The number of this island's `index`-th annealer among those of all islands.
  [[nodiscard]] std::int64_t annealer_number(std::int64_t index) const {
    return std::int64_t{terms.island} * terms.annealers + index;
  }

  /// Runs `count` jobs on the threads for `seconds`. Each has a budget and a random stream of its
  /// own, so that a counted run does not depend on the number of threads.
  void run_side_by_side(std::int64_t count, double seconds, const Job& job) const;
};

}  // namespace rondo
