#pragma once

#include <vector>

#include "core/io/entries.h"
#include "core/service/problem.h"

namespace rondo {

/// The keys and columns that a site may have.
const EntryKind& site_kind();

/// Checks what was written about each site, payoff included.
std::vector<Site> read_sites(const std::vector<Entry>& entries, const Clock& clock);

}  // namespace rondo
