#pragma once

#include "core/run/team.h"

// MPI's libraries take up to half a second to load, so the command keeps them behind this module,
// and opens it only under a launcher.
extern "C" {

/// The caller owns the team.
rondo::Team* rondo_join_mpi();

void rondo_leave_mpi();
}
