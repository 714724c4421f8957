#include "tools/cli/cluster.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>

#include "core/io/errors.h"
#include "tools/mpi/module.h"

namespace rondo {
namespace {

void* mpi_module = nullptr;

bool launched_with_others() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
  }
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return std::getenv("PMIX_RANK") != nullptr &&
         (tasks == nullptr || std::string_view(tasks) != "1");
}

template <typename Function>
Function* in_mpi_module(const char* name) {
  return reinterpret_cast<Function*>(dlsym(mpi_module, name));
}

}  // namespace

std::unique_ptr<Team> join_cluster() {
  if (!launched_with_others()) return std::make_unique<Team>();
  // Global, since MPI's own plug-ins look for its symbols there.
  mpi_module = dlopen("librondo_mpi.so", RTLD_NOW | RTLD_GLOBAL);
  if (mpi_module == nullptr)
    throw InputError(fmt::format(
        "this rondo has no MPI ({}); build it with Open MPI installed, or start one process",
        dlerror()));
  return std::unique_ptr<Team>(in_mpi_module<decltype(rondo_join_mpi)>("rondo_join_mpi")());
}

void leave_cluster() {
  if (mpi_module != nullptr) in_mpi_module<decltype(rondo_leave_mpi)>("rondo_leave_mpi")();
}

}  // namespace rondo
