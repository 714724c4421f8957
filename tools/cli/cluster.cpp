#include "tools/cli/cluster.h"

#include <cstdlib>
#include <numeric>

#include "core/io/errors.h"

#ifdef RONDO_WITH_MPI
#include <mpi.h>
#endif

namespace rondo {
namespace {

bool launched_with_others() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
  }
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return std::getenv("PMIX_RANK") != nullptr &&
         (tasks == nullptr || std::string_view(tasks) != "1");
}

}  // namespace

#ifdef RONDO_WITH_MPI
namespace {

class MpiTeam : public Team {
 public:
  MpiTeam() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  std::vector<std::string> share(const std::string& mine) override {
    const auto length = static_cast<int>(mine.size());
    std::vector<int> lengths(size_);
    MPI_Allgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, MPI_COMM_WORLD);
    std::vector<int> starts(size_);
    std::exclusive_scan(lengths.begin(), lengths.end(), starts.begin(), 0);
    std::string all(starts.back() + lengths.back(), '\0');
    MPI_Allgatherv(mine.data(), length, MPI_BYTE, all.data(), lengths.data(), starts.data(),
                   MPI_BYTE, MPI_COMM_WORLD);
    std::vector<std::string> each(size_);
    for (int other = 0; other < size_; ++other)
      each[other] = all.substr(starts[other], lengths[other]);
    return each;
  }

  void add_up(std::vector<double>& numbers) override {
    MPI_Allreduce(MPI_IN_PLACE, numbers.data(), static_cast<int>(numbers.size()), MPI_DOUBLE,
                  MPI_SUM, MPI_COMM_WORLD);
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace

std::unique_ptr<Team> join_cluster() {
  return launched_with_others() ? std::make_unique<MpiTeam>() : std::make_unique<Team>();
}

void leave_cluster() {
  int joined = 0;
  MPI_Initialized(&joined);
  if (joined != 0) MPI_Finalize();
}
#else
std::unique_ptr<Team> join_cluster() {
  if (launched_with_others())
    throw InputError(
        "this rondo was built without MPI; build it with Open MPI installed, or start one process");
  return std::make_unique<Team>();
}

void leave_cluster() {}
#endif

}  // namespace rondo
