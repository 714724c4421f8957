#pragma once

#include <vector>

#include "core/io/config/entries.h"
#include "core/travel/travel_file.h"

/// Finding each site's row in a travel file's matrix. `path` is the setting that names the file.
namespace rondo {

/// Goes by the sites' ids where the file has labels, and else by their order.
std::vector<int> rows_by_label(const TravelFile& file, const Setting& path,
                               const std::vector<Entry>& sites);

/// Goes by the positions in a routing engine's reply. Sites without a position take the other rows
/// in order.
std::vector<int> rows_by_position(const TravelFile& file, const Setting& path,
                                  const std::vector<Entry>& sites);

}  // namespace rondo
