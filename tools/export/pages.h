#pragma once

#include <string>

#include "core/io/json.h"

/// Each is one page that works offline. `about` is from `describe_run`.
namespace rondo {

std::string schedule_page(const Json& result, const Json& about);
std::string repair_page(const Json& result, const Json& about);

}  // namespace rondo
