#pragma once

#include "core/repair/fleet.h"

namespace rondo::repair {

/// Makes a fleet that was filled in field by field ready to be trained for. Throws an InputError
/// that names every asset and field at fault.
Fleet prepared(Fleet fleet);

}  // namespace rondo::repair
