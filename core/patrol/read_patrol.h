#pragma once

#include "core/io/config/config.h"
#include "core/io/config/entries.h"
#include "core/patrol/problem.h"

namespace rondo::patrol {

/// The keys and columns that a patrol's site may have.
EntryKind patrol_site_kind();

PatrolProblem read_patrol_problem(Config& config);

}  // namespace rondo::patrol
