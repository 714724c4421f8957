#pragma once

#include "core/io/json.h"
#include "core/parking/guide.h"

namespace rondo::parking {

/// {"drive": street} or {"take": spot}. Throws Infeasible where there is neither.
Json action_report(const Town& town, const Sight& sight, const Guidance& advice);

/// docs/parking.md lists the fields.
Json parking_report(const Town& town, const GuideSettings& settings, const Guide& guide,
                    const std::string& stopped);

/// The guide against the nearest-free-spot rule, in as many of `runs` searches as there is time
/// for.
Json simulation_report(const Town& town, const Guide& guide, int runs, std::uint64_t seed,
                       const Deadline& deadline);

}  // namespace rondo::parking
