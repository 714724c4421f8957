#pragma once

#include "core/io/input_file.h"
#include "core/patrol/assessment.h"
#include "core/patrol/result.h"

namespace rondo::patrol {

/// Scores a strategy. All but the table of moves is about its best bottom component.
PatrolResult patrol_report(const PatrolProblem& problem, const Strategy& strategy);

/// Scores the strategy or the fixed round in a file.
PatrolResult evaluate_patrol(const PatrolProblem& problem, const InputFile& plan);

/// Numbers each site's memory states from 0, and gives each other site a move along a quick way to
/// the strategy's own, where there is one. A guard can then set out from anywhere, with memory 0.
Strategy ready_to_deploy(const service::ServiceProblem& map, Strategy strategy);

}  // namespace rondo::patrol
