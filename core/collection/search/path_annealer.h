#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/collection/search/search_data.h"
#include "core/run/checkpoint.h"
#include "core/run/random.h"
#include "core/search/geometric_schedule.h"
#include "core/search/incumbent.h"
#include "core/search/work_budget.h"

namespace rondo::collection {

/// Paths are ranked by what they collect.
struct PathRanking {
  using Problem = CollectionProblem;
  using Solution = std::vector<int>;
  struct Score {
    double total = -std::numeric_limits<double>::infinity();
  };

  static Score score(const Problem& problem, const Solution& path) { return {problem.total(path)}; }
  static bool beats(const Problem& /*problem*/, const Solution& /*path*/, const Score& score,
                    const Score& incumbent) {
    return score.total > incumbent.total;
  }
};

using BestPath = Incumbent<PathRanking>;

/// A whole path by a beam search from the start. The longer the horizon, the narrower its beam.
std::vector<int> first_path(const PathSearchData& data);

/// Simulated annealing on whole paths. A cursor sweeps along the path, and each move changes what
/// follows it: it plans some visits anew, turns them round, or swaps two runs of them.
class PathAnnealer {
 public:
  /// The temperature is a share of what a visit of the best path collects.
  PathAnnealer(const PathSearchData& data, std::vector<int> path, GeometricSchedule temperature);
  PathAnnealer(const PathSearchData& data, const Checkpoint& checkpoint, const std::string& name);

  void anneal(double progress, WorkBudget& budget, Random& random);
  [[nodiscard]] const BestPath& best() const { return best_; }

  void save(Checkpoint& checkpoint, const std::string& name) const;

 private:
  const PathSearchData* data_;
  GeometricSchedule temperature_;
  std::vector<int> path_;
  int cursor_ = 1;  ///< The next slice goes on after so many visits.
  BestPath best_;
};

}  // namespace rondo::collection
