#pragma once

#include "core/run/run_folder.h"
#include "core/service/calendar/search/board.h"

namespace rondo {

/// For each required site that the rota leaves out: its `site`, the `rule` that stands in its way,
/// and a `message` that says so. Past the deadline, the rule is `search`.
Json unmet_report(const Ground& ground, const Rota& rota, const Deadline& deadline = {});

}  // namespace rondo
