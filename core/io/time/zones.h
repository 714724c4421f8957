#pragma once

#include <chrono>
#include <string>

#include "core/io/config/setting.h"

namespace rondo {

/// Reads the name of a zone of the IANA database. Returns the hours by which its standard time is
/// ahead of UTC.
double read_zone_offset(const Setting& name);

/// What the clocks of this zone show at a moment of UTC.
std::chrono::sys_seconds clock_time(const std::string& zone, std::chrono::sys_seconds utc);

}  // namespace rondo
