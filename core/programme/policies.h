#pragma once

#include <functional>
#include <vector>

#include "core/programme/relaxation.h"

namespace rondo::programme {

/// The assets to repair, the most deserving first, within the state's budget and the crews. Each
/// policy below refers to what it is made from.
using Policy = std::function<std::vector<int>(const PortfolioState&)>;

/// All that the priced policy has learned.
struct PolicyTerms {
  Prices prices;
  /// Where money carries over, a repair must gain this share of its cost at the next step's price.
  double thrift = 0;
};

/// Repairs in the order of gain over price. `relaxation` is solved at the terms' prices.
Policy priced_policy(const Portfolio& portfolio, const Relaxation& relaxation, PolicyTerms terms);

/// Repairs the lowest conditions, up to the threshold.
Policy worst_first(const Portfolio& portfolio, int threshold);

/// Repairs the assets that are not good, in the order of what that adds in this step over its cost.
Policy quickest_gain(const Portfolio& portfolio);

}  // namespace rondo::programme
