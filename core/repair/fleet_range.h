#pragma once

#include "core/repair/fleet.h"
#include "core/run/random.h"

namespace rondo::repair {

/// The fleets that an agent is meta-trained on (the paper's Section 4.2). All their assets are new,
/// and wear by a Weibull distribution.
struct FleetRange {
  struct Between {
    double least = 0, most = 0;
  };

  Between assets{2, 100};  ///< All but the shape and the budget are drawn evenly in the logarithm.
  Between assets_per_crew{2, 10};
  Between shape{1.4, 3};
  Between scale{3, 12};
  Between cost_ratio{1, 1};  ///< A fleet's repairs cost from 1 up to this.
  /// This is a share of what it would cost up to the horizon to repair each asset just as it fails.
  Between budget{0.5, 1.4};

  static FleetRange read(const Setting& keys);

  [[nodiscard]] Fleet draw(int horizon, Random random) const;
  /// Draws the assets of one crew.
  [[nodiscard]] Fleet draw_group(int horizon, Random random) const;
};

}  // namespace rondo::repair
