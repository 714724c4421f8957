#pragma once

#include <vector>

#include "core/repair/group_observer.h"
#include "core/repair/simulator.h"

/// Policies that need no training. Each refers to its fleet or observer, which must outlive it.
namespace rondo::repair {

RepairPolicy no_repairs();

/// Repairs the assets in the worst condition, if that is `threshold` or less.
RepairPolicy worst_first(const Fleet& fleet, int threshold);

/// Repairs the assets whose risk is worth the price, the most urgent first. The observer must be
/// one with the rule as its prior.
RepairPolicy riskiest_first(const Observer& observer);

/// The assets to repair at each step, whatever their condition.
using RepairPlan = std::vector<std::vector<int>>;
RepairPolicy following(RepairPlan plan);

}  // namespace rondo::repair
