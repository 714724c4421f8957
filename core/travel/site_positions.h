#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/io/config/entries.h"
#include "core/io/positions.h"

namespace rondo {

/// The sites' `x` and `y` under `travel.metric`, and else their `lat` and `lon`. `travel` is that
/// section of the config.
std::vector<std::array<double, 2>> positions_for(const Setting& travel,
                                                 const std::vector<Entry>& sites);

/// Throws if this kind of travel needs a position that the site lacks.
void expect_position(const Setting& site, const Setting& travel);

std::optional<LatLon> position_if_given(const Entry& site);

}  // namespace rondo
