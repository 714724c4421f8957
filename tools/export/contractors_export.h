#pragma once

#include <string>

#include "core/io/json.h"

namespace rondo {

std::string contractors_text(const Json& result);

/// The expected plan: a row for each period and contractor, and more where it may do one of several
/// activities.
std::string contractors_csv(const Json& result);

}  // namespace rondo
