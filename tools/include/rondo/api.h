#pragma once

/// The typed library of `rondo::rondo`, in the namespace `rondo::api`. docs/cpp.md has an example.

#include "tools/export/compare/export.h"  // IWYU pragma: export
#include "tools/export/typed_export.h"    // IWYU pragma: export
#include "training/api/typed_api.h"       // IWYU pragma: export
