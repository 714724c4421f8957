#pragma once

#include <string>
#include <vector>

#include "core/io/config/entries.h"

namespace rondo::service {

/// Warns of what a table of sites seems to say, and the config does not read in that way: a column
/// that looks like a rule, days that are taken for minutes, or degrees that are taken for times.
std::vector<std::string> review_table(const KeyedTable& keyed, const EntryKind& kind,
                                      const Setting& root);

}  // namespace rondo::service
