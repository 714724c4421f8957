#pragma once

#include <string>
#include <vector>

#include "core/collection/search/path_annealer.h"
#include "core/search/driver.h"
#include "core/search/geometric_schedule.h"

namespace rondo::collection {

struct PathSearchParams {
  DriverParams driver{.cooling = Cooling::kAtSliceEnd, .shrink_down_to_seconds = 0.05};
  /// It is a share of what a visit collects.
  GeometricSchedule temperature{0.6, 0.01};
  /// An epoch with less time than this for each visit could not undo that much heat. It is cooler
  /// in proportion.
  double seconds_a_visit_for_full_heat = 8e-4;
  double least_cooling = 10;  ///< Even then, its temperature falls by this factor.
  /// An epoch's length for each visit of the path, in a counted run and by the clock.
  double counted_seconds_a_visit = 1e-3, seconds_a_visit = 2e-2;
  double shortest_seconds = 0.02, longest_counted_seconds = 5;
};

/// The search for a path, as the driver needs it. Each epoch reheats the best path so far.
class PathMethod {
 public:
  using Ranking = PathRanking;
  using Annealer = PathAnnealer;

  explicit PathMethod(const PathSearchData& data) : data_(&data) {}

  [[nodiscard]] const CollectionProblem& problem() const { return data_->problem(); }
  [[nodiscard]] const DriverParams& driver_params() const { return params_.driver; }
  [[nodiscard]] Epoch plan_epoch(const Slice& slice, const BestPath& best) const;
  [[nodiscard]] std::vector<Annealer> start_annealers(const Slice& slice, const Epoch& epoch,
                                                      const BestPath& best) const;
  static void anneal(Annealer& annealer, double progress, WorkBudget& budget, Random& random) {
    annealer.anneal(progress, budget, random);
  }

  static void save(Checkpoint& checkpoint, const std::string& name, const SearchPosition& position);
  static SearchPosition load(const Checkpoint& checkpoint, const std::string& name);
  [[nodiscard]] Annealer load_annealer(const Checkpoint& checkpoint,
                                       const std::string& name) const {
    return {*data_, checkpoint, name};
  }

 private:
  const PathSearchData* data_;
  PathSearchParams params_;
};

using PathSearch = AnnealingDriver<PathMethod>;

}  // namespace rondo::collection
