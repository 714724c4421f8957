#pragma once

#include <memory>

#include "core/run/team.h"

namespace rondo {

/// The ranks that mpirun or srun has started, or else this process alone.
std::unique_ptr<Team> join_cluster();

/// Waits for the other ranks. After an error the process just ends, and the launcher stops them.
void leave_cluster();

}  // namespace rondo
