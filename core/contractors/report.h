#pragma once

#include "core/contractors/coordination.h"
#include "core/contractors/result.h"

namespace rondo::contractors {

ContractorsResult contractors_report(const Coordination& coordination);
Orders decision_report(const RoadNetwork& network, const Situation& now, const Decision& decision);

}  // namespace rondo::contractors
