#pragma once

#include "core/contractors/network.h"
#include "core/io/config.h"

namespace rondo {

RoadNetwork read_road_network(Config& config);

/// One line of `act`.
Situation read_situation(const Setting& line, const RoadNetwork& network);

}  // namespace rondo
