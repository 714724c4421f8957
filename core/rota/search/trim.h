#pragma once

#include <functional>

#include "core/rota/search/working_rota.h"

namespace rondo::rota {

/// Takes out the visits that this slot may not make, and then more from the end until the rest fit.
void trim_route(WorkingRota& working, int slot, const Prices& prices);

/// Takes visits out until the rota keeps every rule of shifts and days, and commits that. A site
/// that is then not `served` loses all its visits.
void trim_to_rules(WorkingRota& working, const Prices& prices,
                   const std::function<bool(int site)>& served);

}  // namespace rondo::rota
