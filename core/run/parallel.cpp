#include "core/run/parallel.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include "core/run/call_scope.h"
#include "core/run/cutoff.h"

namespace rondo {
namespace {

std::atomic<int> chosen_threads{0};
thread_local bool inside_a_job = false;

void on_threads(int threads, const std::function<void()>& work) {
#ifdef __SANITIZE_THREAD__
  // The thread sanitizer cannot see how OpenMP's runtime orders things.
  std::vector<std::jthread> others(threads - 1);
  for (std::jthread& thread : others) thread = std::jthread(work);
#else
#pragma omp parallel num_threads(threads)
#endif
  work();
}

}  // namespace

void set_thread_count(int threads) { chosen_threads = threads; }

int thread_count() {
  if (const CallScope* call = CallScope::current(); call != nullptr && call->threads() > 0)
    return call->threads();
  return chosen_threads > 0 ? chosen_threads.load() : omp_get_num_procs();
}

void parallel_for(std::int64_t count, const std::function<void(std::int64_t)>& job) {
  const int threads =
      inside_a_job ? 1 : static_cast<int>(std::min<std::int64_t>(thread_count(), count));
  if (threads <= 1) {
    for (std::int64_t index = 0; index < count; ++index) {
      check_cutoff();
      job(index);
    }
    return;
  }
  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::int64_t> next = 0;
  const CutoffScope* cutoffs = CutoffScope::current();
  const CallScope* call = CallScope::current();
  on_threads(threads, [&] {
    const CallScope::Member member(call);
    const CutoffScope scope(cutoffs);
    inside_a_job = true;
    for (std::int64_t index = next++; index < count; index = next++) {
      try {
        check_cutoff();
        job(index);
      } catch (...) {
        errors[index] = std::current_exception();
        next = count;
      }
    }
    inside_a_job = false;
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace rondo
