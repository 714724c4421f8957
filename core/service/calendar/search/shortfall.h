#pragma once

#include "core/run/run_folder.h"
#include "core/service/calendar/search/board.h"

namespace rondo {

/// For each required site that the rota leaves out: its `site`, the `rule` that stands in its way,
/// and a `message` that says so.
Json unmet_report(const Ground& ground, const Rota& rota);

}  // namespace rondo
