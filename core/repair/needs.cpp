#include "core/repair/needs.h"

#include <cmath>

namespace rondo::repair {

std::int64_t repairs_to_reach_the_horizon(const Fleet& fleet) {
  constexpr double kRounding = 1e-9;
  std::int64_t repairs = 0;
  for (const Asset& asset : fleet.assets) {
    // The step in which it would fail is spent on its repair, and so is completed too.
    const double life = asset.condition == kNew ? asset.wear.lifetime().mean
                                                : asset.wear.steps_down_to(0)[asset.condition];
    const double uncovered = fleet.horizon - std::max(0.0, life - 1);
    if (uncovered > 0)
      repairs += std::llround(std::ceil(uncovered / asset.wear.lifetime().mean - kRounding));
  }
  return repairs;
}

}  // namespace rondo::repair
