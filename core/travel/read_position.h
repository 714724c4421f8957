#pragma once

#include <vector>

#include "core/io/config/setting.h"
#include "core/io/table/columns.h"

namespace rondo {

/// The columns of a table that say where something is.
std::vector<ColumnKind> position_columns();

/// The longitude beside it tells whether a swap of the two would help.
double read_latitude(const Setting& lat, double lon = 0);
/// Degrees east may be counted up to 180 or up to 360.
double read_longitude(const Setting& lon);

}  // namespace rondo
