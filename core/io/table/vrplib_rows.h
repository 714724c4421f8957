#pragma once

#include <string_view>

#include "core/io/table/rows.h"

namespace rondo {

bool is_vrplib(std::string_view text);

/// The nodes of a VRPLIB or TSPLIB file, with their positions, service times, demands and windows.
Rows vrplib_rows(const InputFile& file);

}  // namespace rondo
