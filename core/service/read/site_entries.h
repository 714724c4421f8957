#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/io/config.h"

namespace rondo {

/// What was written about one site, in a list or in a table's row, with the defaults filled in.
struct SiteEntry {
  Node keys;
  std::string name;  ///< What messages call it.
  std::vector<std::pair<std::string, std::string>> notes;

  [[nodiscard]] Setting setting() const { return Setting(keys, name); }
};

/// The keys that a site may have.
const std::vector<std::string>& site_keys();

/// Gathers the config's `sites`. `named_by_travel` holds the sites of a travel file, which stand in
/// where there is neither a list nor a table.
std::vector<SiteEntry> gather_sites(Config& config, const std::vector<Node>& named_by_travel);

}  // namespace rondo
