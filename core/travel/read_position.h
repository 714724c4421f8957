#pragma once

#include <vector>

#include "core/io/config/setting.h"
#include "core/io/table/columns.h"

namespace rondo {

/// The columns of a table that say where something is.
std::vector<ColumnKind> position_columns();

/// Reads the key `lat` of a place. Its `lon` tells whether a swap of the two would help.
double read_latitude(const Setting& place);
/// Degrees east may be counted up to 180 or up to 360.
double read_longitude(const Setting& lon);

}  // namespace rondo
