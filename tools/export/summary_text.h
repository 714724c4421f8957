#pragma once

#include <string>

#include "core/io/json.h"

namespace rondo {

/// A result of any kind for people, with what to do next.
std::string summary_text(const Json& result);

/// What `check` and `init` found.
std::string check_text(const Json& result);
std::string init_text(const Json& result);

}  // namespace rondo
