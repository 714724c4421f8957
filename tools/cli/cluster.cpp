#include "tools/cli/cluster.h"

#include <cstdlib>
#include <optional>

#include "tools/cli/modules.h"
#include "tools/mpi/module.h"

namespace rondo {
namespace {

std::optional<Module> mpi_module;

bool launched_with_others() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
  }
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return std::getenv("PMIX_RANK") != nullptr &&
         (tasks == nullptr || std::string_view(tasks) != "1");
}

}  // namespace

std::unique_ptr<Team> join_cluster() {
  if (!launched_with_others()) return std::make_unique<Team>();
  mpi_module.emplace("librondo_mpi.so",
                     "this rondo has no MPI ({}); put Open MPI's libraries on LD_LIBRARY_PATH, "
                     "build Rondo with them installed, or start one process");
  return std::unique_ptr<Team>(mpi_module->function<decltype(rondo_join_mpi)>("rondo_join_mpi")());
}

void leave_cluster() {
  if (mpi_module) mpi_module->function<decltype(rondo_leave_mpi)>("rondo_leave_mpi")();
}

}  // namespace rondo
