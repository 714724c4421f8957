#pragma once

#include <filesystem>
#include <string>

#include "training/api/call.h"

namespace rondo::api {

/// Keeps what `command` has found without training as a run in `out`, and returns its result.
Result store_solution(Solvable::Solution solution, const std::filesystem::path& out,
                      const std::string& command, const LoadedProblem& loaded,
                      const Deadline& deadline, Call& call);

/// Solves a problem that is set up, and keeps the run in `out` unless that is empty.
Result solve_into(const std::filesystem::path& out, const LoadedProblem& loaded, Call& call);

}  // namespace rondo::api
