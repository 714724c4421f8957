#pragma once

#include <string>

#include "core/io/json.h"

namespace rondo {

/// A result for people: its value and bound, the schedule, and how each site fares.
std::string summary_text(const Json& result);

/// What `check` and `init` found.
std::string check_text(const Json& result);
std::string init_text(const Json& result);

}  // namespace rondo
