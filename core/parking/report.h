#pragma once

#include "core/parking/guide.h"
#include "core/parking/result.h"

namespace rondo::parking {

/// Throws Infeasible where there is neither a spot to take nor a street to drive.
Action action_report(const Town& town, const Sight& sight, const Guidance& advice);

ParkingResult parking_report(const Town& town, const GuideSettings& settings, const Guide& guide,
                             StopReason stopped);

/// The guide against the nearest-free-spot rule, in as many of `runs` searches as there is time
/// for.
Simulation simulation_report(const Town& town, const Guide& guide, int runs, std::uint64_t seed,
                             const Deadline& deadline);

}  // namespace rondo::parking
