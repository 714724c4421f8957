#pragma once

#include "core/io/table/rows.h"

namespace rondo {

/// The points of a GeoJSON file (RFC 7946) as a header and a row for each: `lat`, `lon`, the
/// feature's `id` and its properties.
Rows geojson_rows(const InputFile& file);

}  // namespace rondo
