#pragma once

#include "core/repair/redundancy.h"
#include "core/repair/simulator.h"
#include "core/repair/tuning.h"

namespace rondo::repair {

/// The usual rule where repairs share a set-up or assets back each other up. It waits until some
/// asset or bank is likelier to fail in the next step than a limit, and repairs that asset, or the
/// worst of that bank. Once the set-up is paid, it also takes any asset with less life left than
/// another limit, of which banks have their own. `point` is one of `opportunistic_tuner`'s.
/// If it gives up the spares, it treats each needed asset as one in no bank.
RepairPolicy opportunistic(const Fleet& fleet, const std::vector<int>& point,
                           Spares spares = Spares::kKept);

Tuner opportunistic_tuner();

}  // namespace rondo::repair
