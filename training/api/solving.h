#pragma once

#include <filesystem>

#include "training/api/call.h"

namespace rondo::api {

/// Solves a problem that is set up, and keeps the run in `out` unless that is empty.
Result solve_into(const std::filesystem::path& out, const LoadedProblem& loaded, Call& call);

}  // namespace rondo::api
