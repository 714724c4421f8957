#pragma once

#include <span>
#include <vector>

#include "core/repair/wear_rates.h"

/// Wear and repairs as they depend on the condition. Each list of bands starts with the highest,
/// and ends with one from 0. Bands with few records are joined.
namespace rondo::repair {

struct WearBand {
  int from = 0;
  double rate = 0;  ///< The mean loss in a step.
  double shape = 0;
  double scale = 0;
};

struct RepairBand {
  int from = 0;
  int repairs = 0;
  double mean_before = 0;
  double mean_after = 0;
  std::vector<int> gains;  ///< These are equally likely.
};

/// `spells` and `half_life_days` are as for `estimate_rates`.
std::vector<WearBand> estimate_wear_bands(std::span<const Spell> spells, double half_life_days);

/// It is empty if none of the spells holds a repair.
std::vector<RepairBand> estimate_repair_bands(std::span<const Spell> spells);

struct BandErrors {
  Errors of_median, of_mean;
};
/// The errors in predicting each spell's last condition from its first.
BandErrors forecast_errors(std::span<const Spell> spells, const std::vector<WearBand>& bands);

}  // namespace rondo::repair
