#pragma once

#include "core/io/config/config.h"
#include "core/rota/model/problem.h"

namespace rondo::rota {

/// The keys and columns that a site may have under a calendar.
const EntryKind& contract_kind();

/// Reads a service config that has a `calendar`. With `cycle: auto`, `days` is left at 0.
RotaProblem read_rota_problem(Config& config);

}  // namespace rondo::rota
