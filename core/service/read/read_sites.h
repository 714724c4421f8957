#pragma once

#include <vector>

#include "core/service/problem.h"
#include "core/service/read/site_entries.h"

namespace rondo {

/// Checks what was written about each site, payoff included.
std::vector<Site> read_sites(const std::vector<SiteEntry>& entries, const Clock& clock);

}  // namespace rondo
