#pragma once

#include "core/io/config/config.h"
#include "core/rota/dates/request.h"

namespace rondo::rota {

/// Reads the config's `plan`, with the tables that it names. A plan starts `today` unless that key,
/// or a calendar that starts later, says otherwise.
PlanRequest read_plan_request(Config& config, const RotaProblem& problem, Date today);

}  // namespace rondo::rota
