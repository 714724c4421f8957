#pragma once

#include "core/io/config/setting.h"

namespace rondo {

/// Reads the name of a zone of the IANA database. Returns the hours by which its standard time is
/// ahead of UTC.
double read_zone_offset(const Setting& name);

}  // namespace rondo
