#pragma once

#include <optional>
#include <string>

#include "core/io/table/rows.h"

namespace rondo {

/// The placemarks of a KML file or the waypoints of a GPX file, as a header and a row for each.
/// Returns nothing if the text is neither.
std::optional<Rows> placemark_rows(const std::string& text, const std::string& file);

}  // namespace rondo
