#pragma once

/// The functions of `rondo::rondo` that take paths and return JSON. <rondo/api.h> has the typed
/// ones.

#include "rondo/core.h"           // IWYU pragma: export
#include "tools/export/export.h"  // IWYU pragma: export
#include "training/api/api.h"     // IWYU pragma: export
