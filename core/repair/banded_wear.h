#pragma once

#include <vector>

#include "core/repair/wear.h"

namespace rondo::repair {

/// Wear that depends on the condition. No condition falls below 0.
class BandedWear {
 public:
  struct Band {
    int from = 0;  ///< It holds from this condition up to the next band.
    Wear wear;
  };

  /// The highest band comes first, and the last is from 0.
  explicit BandedWear(std::vector<Band> bands);

  [[nodiscard]] const std::vector<Band>& bands() const { return bands_; }

  /// The condition after a step. `luck` is uniform from 0 to 1.
  [[nodiscard]] int worn(int condition, double luck) const;
  /// From each condition, the mean of `values` after a step.
  [[nodiscard]] ByCondition<double> expected(const ByCondition<double>& values) const;
  /// Where a step takes the amounts that are in each condition.
  [[nodiscard]] ByCondition<double> spread(const ByCondition<double>& amounts) const;

 private:
  [[nodiscard]] const Wear& at(int condition) const { return bands_[band_of_[condition]].wear; }

  std::vector<Band> bands_;
  ByCondition<std::uint8_t> band_of_{};
};

}  // namespace rondo::repair
