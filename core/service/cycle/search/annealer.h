#pragma once

#include <string>
#include <vector>

#include "core/run/random.h"
#include "core/search/geometric_schedule.h"
#include "core/search/work_budget.h"
#include "core/service/cycle/search/search_data.h"

namespace rondo::service {

/// One run of simulated annealing over schedules.
class CycleAnnealer {
 public:
  /// Draws its own temperatures, so that walkers differ. `thrifty` is for when the value cannot
  /// rise any more, and only the work is left to lower.
  CycleAnnealer(const CycleSearchData& data, Schedule start, bool thrifty, Random& random);
  CycleAnnealer(const CycleSearchData& data, const Checkpoint& checkpoint, const std::string& name);

  /// Walks for a while, at the temperature for `progress`, which goes from 0 to 1.
  void walk(const CycleSearchData& data, const Advice& advice, double progress, WorkBudget& budget,
            Random& random);

  [[nodiscard]] const Champion& best() const { return best_; }
  void save(Checkpoint& checkpoint, const std::string& name) const;

 private:
  Schedule current_;
  Champion best_;
  GeometricSchedule temperature_;
  /// A charge on travel and service. It leads towards shorter routes where the value is flat, and
  /// the time saved is then free to cure lateness.
  GeometricSchedule work_price_;
  double keep_period_ = 0;  ///< The share of edits that leave the period as it is.
};

}  // namespace rondo::service
