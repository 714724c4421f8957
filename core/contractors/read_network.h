#pragma once

#include "core/contractors/network.h"
#include "core/io/config/config.h"

namespace rondo::contractors {

RoadNetwork read_road_network(Config& config);

/// Reads one line of `act`.
Situation read_situation(const Setting& line, const RoadNetwork& network);

}  // namespace rondo::contractors
