#pragma once

#include <string>

#include "core/io/json.h"

namespace rondo {

/// A round or a rota for the terminal: the schedule, how each site fares, its value and bound.
std::string service_text(const Json& result);

/// A result's schedule, with a row for each visit. `evaluate` reads it back.
std::string schedule_csv(const Json& result);

}  // namespace rondo
