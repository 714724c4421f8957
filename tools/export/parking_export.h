#pragma once

#include <string>

#include "core/io/json.h"

namespace rondo {

std::string parking_text(const Json& result);

/// The likely route, with a row for each street.
std::string parking_csv(const Json& result);

}  // namespace rondo
