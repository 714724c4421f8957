#pragma once

#include <string>
#include <vector>

#include "core/repair/fit.h"

/// The YAML that `fit` writes. `step` is the name of a step, such as "year".
namespace rondo::repair {

std::string survival_config(const std::vector<AssetHistory>& assets, const WearRates& rates,
                            double shape, const std::string& step, const FitOptions& options);

/// `repair_rate` is the share of the assets that the records show repaired in a step.
std::string programme_config(const std::vector<AssetHistory>& assets,
                             const std::vector<WearBand>& wear,
                             const std::vector<RepairBand>& repairs, double repair_rate,
                             const std::string& step, const FitOptions& options);

}  // namespace rondo::repair
