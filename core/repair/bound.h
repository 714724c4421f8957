#pragma once

#include <optional>

#include "core/repair/fleet.h"

namespace rondo::repair {

/// No policy survives longer than this on average. A fleet that would take too long has no bound.
///
/// For any price θ ≥ 0, the chance of completing t steps within the budget B is at most
/// exp(θ·B)·E[survives t steps · exp(-θ·spent)]. Without the crews' limit that mean is a product
/// over the assets, and each factor is the value of one asset's own best policy. The mean survival
/// is the sum of those chances. It takes set-ups to be free, and banks never to fail.
std::optional<double> survival_bound(const Fleet& fleet);

}  // namespace rondo::repair
