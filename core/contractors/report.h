#pragma once

#include "core/contractors/coordination.h"
#include "core/io/json.h"

namespace rondo::contractors {

/// docs/contractors.md lists the fields of both.
Json contractors_report(const Coordination& coordination);
Json decision_report(const RoadNetwork& network, const Situation& now, const Decision& decision);

}  // namespace rondo::contractors
