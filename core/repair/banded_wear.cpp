#include "core/repair/banded_wear.h"

#include <utility>

namespace rondo::repair {

BandedWear::BandedWear(std::vector<Band> bands) : bands_(std::move(bands)) {
  std::uint8_t band = 0;
  for (int condition = kNew; condition >= 0; --condition) {
    if (condition < bands_[band].from) ++band;
    band_of_[condition] = band;
  }
}

int BandedWear::worn(int condition, double luck) const {
  const double hazard = at(condition).hazard(condition);
  return luck <= hazard ? 0 : at(condition).worn(condition, (luck - hazard) / (1 - hazard));
}

ByCondition<double> BandedWear::expected(const ByCondition<double>& values) const {
  ByCondition<double> means{};
  int top = kNew;
  for (const auto& [from, wear] : bands_) {
    for (int condition = from; condition <= top; ++condition)
      means[condition] = wear.hazard(condition) * values[0];
    // With the drops outside, the inner loop has no sum to wait for.
    for (int drop = 0; drop <= std::min(top - 1, wear.largest_drop()); ++drop) {
      const double chance = wear.chance(drop);
      for (int condition = std::max(from, drop + 1); condition <= top; ++condition)
        means[condition] += chance * values[condition - drop];
    }
    top = from - 1;
  }
  return means;
}

ByCondition<double> BandedWear::spread(const ByCondition<double>& amounts) const {
  ByCondition<double> after{};
  for (int condition = 0; condition <= kNew; ++condition) {
    const double amount = amounts[condition];
    if (amount == 0) continue;
    const Wear& wear = at(condition);
    after[0] += amount * wear.hazard(condition);
    for (int drop = 0; drop <= std::min(condition - 1, wear.largest_drop()); ++drop)
      after[condition - drop] += amount * wear.chance(drop);
  }
  return after;
}

}  // namespace rondo::repair
