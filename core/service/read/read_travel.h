#pragma once

#include <vector>

#include "core/io/entries.h"
#include "core/io/setting.h"
#include "core/service/problem.h"
#include "core/service/read/patrol_graph.h"

namespace rondo {

/// The travel times between a problem's sites, a row for each origin. `file` is the content of
/// `travel.file`, if that is given.
std::vector<Time> read_travel(const Setting& travel, const TravelFile& file,
                              const std::vector<Entry>& entries, const ServiceProblem& problem);

}  // namespace rondo
