#pragma once

/// Everything that `rondo::rondo` offers. docs/cpp.md has an example.

#include "rondo/core.h"           // IWYU pragma: export
#include "tools/export/export.h"  // IWYU pragma: export
#include "training/api/api.h"     // IWYU pragma: export
