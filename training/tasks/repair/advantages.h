#pragma once

#include <span>
#include <vector>

namespace rondo::repair {

/// Generalised advantage estimation (Schulman and others, 2016) along one trial. A step pays 1 and
/// leads on with the chance `survived`, and ends the trial otherwise. Nothing follows the last.
/// `bonuses`, if there are any, are added to the steps' expected rewards.
std::vector<float> estimate_advantages(std::span<const float> values,
                                       std::span<const float> survived, double lambda,
                                       std::span<const float> bonuses = {});

}  // namespace rondo::repair
