#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/patrol/problem.h"

namespace rondo::patrol {

/// How soon the guard can be at each site after leaving each target.
class Reach {
 public:
  static constexpr Time kNever = std::numeric_limits<Time>::max();

  explicit Reach(const PatrolProblem& problem);

  /// For the target's own site, this is the quickest way back to it.
  [[nodiscard]] Time time(size_t target, int site) const { return times_[target][site]; }

 private:
  std::vector<std::vector<Time>> times_;
};

/// The part of a problem that a strategy can change: the region around the targets of most worth,
/// and those targets in it at which an attack can be caught at all. There may be none.
struct Defence {
  PatrolProblem problem;
  std::vector<int> whole_site;  ///< For each of its sites, the number in the whole problem.
  double lost_worth = 0;        ///< The greatest worth among the other targets.

  /// Throws Infeasible if no route leads from any site back to itself.
  static Defence of(const PatrolProblem& whole);
};

/// Names each target that cannot be reached within its attack time, and sites that look misplaced.
std::vector<std::string> warnings_about(const PatrolProblem& problem);

}  // namespace rondo::patrol
