#include "core/repair/bound.h"

#include <Eigen/Core>
#include <cmath>

#include "core/repair/redundancy.h"
#include "core/run/cutoff.h"
#include "core/run/parallel.h"

namespace rondo::repair {
namespace {

/// So many prices are tried. They go from the first of these for the whole budget to the second for
/// a repair of the mean cost.
constexpr int kPrices = 16;
constexpr double kLowestPriceOfTheBudget = 0.5;
constexpr double kHighestPriceOfARepair = 4;
/// Any rarer drop is taken for a smaller one, which can only raise the bound.
constexpr double kRarestDrop = 1e-7;
constexpr double kMostAssetStepsForABound = 5e5;
constexpr int kAssetsInAJob = 16;

using ByPrice = Eigen::Array<double, kPrices, 1>;

ByPrice prices_for(const Fleet& fleet) {
  double cost = 0;
  for (const Asset& asset : fleet.assets) cost += asset.cost / fleet.size();
  if (cost == 0) return ByPrice::Zero();
  return ByPrice::LinSpaced(std::log(kLowestPriceOfTheBudget / (fleet.budget + cost)),
                            std::log(kHighestPriceOfARepair / cost))
      .exp();
}

/// Adds the logarithm of the asset's factor for 1, 2, ... steps, by backward induction.
void add_factors(const Asset& asset, const ByPrice& prices, std::vector<ByPrice>& logs) {
  const Wear& wear = asset.wear;
  int largest = 0;
  while (largest < kNew && wear.hazard(largest + 1) >= kRarestDrop) ++largest;
  const ByPrice discount = (-prices * asset.cost).exp();
  // The values are held as shares of a new asset's, so that they cannot underflow.
  ByCondition<ByPrice> later;
  ByCondition<ByPrice> now;
  later.fill(ByPrice::Ones());
  ByPrice log_of_new = ByPrice::Zero();
  for (ByPrice& log : logs) {
    for (int condition = 0; condition <= kNew; ++condition) {
      ByPrice worn = ByPrice::Zero();
      for (int drop = 0; drop <= std::min(largest, condition - 1); ++drop)
        worn += (drop == largest ? wear.hazard(drop) : wear.chance(drop)) * later[condition - drop];
      now[condition] = worn.max(discount).max(std::numeric_limits<double>::min());
    }
    log += log_of_new + now[asset.condition].log();
    log_of_new += now[kNew].log();
    const ByPrice scale = now[kNew].inverse();
    for (int condition = 0; condition <= kNew; ++condition)
      later[condition] = now[condition] * scale;
  }
}

}  // namespace

std::optional<double> survival_bound(const Fleet& fleet) {
  if (1.0 * fleet.size() * fleet.horizon > kMostAssetStepsForABound) return std::nullopt;
  const ByPrice prices = prices_for(fleet);
  const std::vector<int> banks = banks_of_assets(fleet);
  std::vector parts((fleet.size() - 1) / kAssetsInAJob + 1,
                    std::vector<ByPrice>(fleet.horizon, ByPrice::Zero()));
  parallel_for(std::ssize(parts), [&](std::int64_t job) {
    const int first = static_cast<int>(job) * kAssetsInAJob;
    for (int asset = first; asset < std::min(first + kAssetsInAJob, fleet.size()); ++asset) {
      check_cutoff();
      if (banks[asset] == kNoBank) add_factors(fleet.assets[asset], prices, parts[job]);
    }
  });
  double steps = 0;
  for (int step = 0; step < fleet.horizon; ++step) {
    ByPrice log_chance = prices * fleet.start().budget;
    for (const std::vector<ByPrice>& part : parts) log_chance += part[step];
    steps += std::exp(std::min(0.0, log_chance.minCoeff()));
  }
  return steps;
}

}  // namespace rondo::repair
