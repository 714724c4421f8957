#include "core/run/parallel.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

namespace rondo {
namespace {

std::atomic<int> chosen_threads{0};

}  // namespace

void set_thread_count(int threads) { chosen_threads = threads; }

int thread_count() { return chosen_threads > 0 ? chosen_threads.load() : omp_get_num_procs(); }

void parallel_for(std::int64_t count, const std::function<void(std::int64_t)>& job) {
  const int threads = static_cast<int>(std::min<std::int64_t>(thread_count(), count));
  if (threads <= 1 || omp_in_parallel() != 0) {
    for (std::int64_t index = 0; index < count; ++index) job(index);
    return;
  }
  std::vector<std::exception_ptr> errors(count);
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (std::int64_t index = 0; index < count; ++index) {
    try {
      job(index);
    } catch (...) {
      errors[index] = std::current_exception();
    }
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace rondo
