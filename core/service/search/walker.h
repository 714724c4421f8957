#pragma once

#include <string>
#include <vector>

#include "core/run/allowance.h"
#include "core/run/fading.h"
#include "core/run/random.h"
#include "core/service/search/terrain.h"

namespace rondo {

/// One run of simulated annealing over schedules.
class Walker {
 public:
  /// Draws its own temperatures, so that walkers differ. `thrifty` is for when the value cannot
  /// rise any more, and only the work is left to lower.
  Walker(const Terrain& terrain, Schedule start, bool thrifty, Random& random);
  Walker(const Terrain& terrain, const Checkpoint& checkpoint, const std::string& name);

  /// Walks for a while, at the temperature for `progress`, which goes from 0 to 1.
  void walk(const Terrain& terrain, const Advice& advice, double progress, Allowance& allowance,
            Random& random);

  [[nodiscard]] const Champion& best() const { return best_; }
  void save(Checkpoint& checkpoint, const std::string& name) const;

 private:
  Schedule current_;
  Champion best_;
  Fading temperature_;
  /// A charge on travel and service. It leads towards shorter routes where the value is flat, and
  /// the time saved is then free to cure lateness.
  Fading work_price_;
  double keep_period_ = 0;  ///< The share of edits that leave the period as it is.
};

}  // namespace rondo
