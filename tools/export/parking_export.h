#pragma once

#include <string>

#include "core/run/run_folder.h"

namespace rondo {

std::string parking_text(const Json& result);

/// The likely route, with a row for each street.
std::string parking_csv(const Json& result);

}  // namespace rondo
