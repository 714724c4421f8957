#pragma once

#include <vector>

#include "core/io/document.h"

namespace rondo {

/// A travel file in the config's own terms, so that it is checked like any other input.
struct TravelFile {
  std::vector<Node> sites;  ///< Maps with an id, and a position if the file has one.
  Node edges;               ///< A list of [from, to, time].
};

/// Reads the floor plans of the multi-robot patrolling simulator.
TravelFile read_patrol_graph(const InputFile& file);

}  // namespace rondo
