#pragma once

#include "core/rota/result.h"
#include "core/rota/search/working_rota.h"
#include "core/run/stopping.h"

namespace rondo::rota {

/// For each required site that the rota leaves out: its `site`, the `rule` that stands in its way,
/// and a `message` that says so. Past the deadline, the rule is `search`.
std::vector<UnmetSite> unmet_report(const RotaSearchData& data, const Rota& rota,
                                    const Deadline& deadline = {});

/// Says in the same way why each other site is late or left out.
std::vector<UnmetSite> reasons_report(const RotaSearchData& data, const Rota& rota,
                                      const Deadline& deadline = {});

}  // namespace rondo::rota
