#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/repair/observer.h"
#include "core/repair/simulator.h"

namespace rondo::repair {

/// Lives of one fleet, which a learner from outside takes through their steps. The simulator only
/// carries the chance of a failure, so here it is drawn after each step, and ends the episode.
class Episodes {
 public:
  struct Episode {
    Trial trial;
    View view;  ///< This is the plain PPO's, whose offers go from the worst asset up.
    std::vector<int> repaired;  ///< These are the repairs of the last step.
    bool failed = false;
  };

  Episodes(Fleet fleet, int count);

  [[nodiscard]] const Fleet& fleet() const { return fleet_; }
  [[nodiscard]] int size() const { return static_cast<int>(episodes_.size()); }
  [[nodiscard]] const Episode& operator[](int number) const { return episodes_[number]; }
  [[nodiscard]] bool has_ended(int number) const;

  void restart(int number, Random luck);
  /// Takes a step in each episode that has not ended. `wanted` has a flag for each asset of each
  /// episode. The worst of those assets are repaired, as far as the crews and the budget go.
  void step(std::span<const bool> wanted);

  [[nodiscard]] int observation_size() const { return observer_.shape().row; }
  /// Writes the inputs in each episode's view, one after another.
  void observe(std::span<float> observations) const;

 private:
  void step_batch(int first, int last, std::span<const bool> wanted);
  void draw_failure(Episode& episode, const FleetState& before) const;
  /// The assets that had no spare behind them in the last step, and were not being repaired.
  [[nodiscard]] std::vector<int> exposed_assets(const Episode& episode) const;

  Fleet fleet_;
  PlainObserver observer_;
  Episode fresh_;
  std::vector<Episode> episodes_;
};

}  // namespace rondo::repair
