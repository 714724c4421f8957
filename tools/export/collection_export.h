#pragma once

#include <string>

#include "core/io/json.h"

namespace rondo {

std::string collection_text(const Json& result);

/// For a result that has no schedule: its route with a row for each step, or both strategies with a
/// row for each move.
std::string collection_csv(const Json& result);

}  // namespace rondo
