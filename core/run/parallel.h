#pragma once

#include <cstdint>
#include <functional>

namespace rondo {

/// Sets the default for calls that choose no number. 0 stands for every core that the process may
/// use.
void set_thread_count(int threads);
int thread_count();

/// Runs job(0) to job(count - 1) on the threads, and passes on the first exception. Each job must
/// write its own output only, so that results never depend on the number of threads.
void parallel_for(std::int64_t count, const std::function<void(std::int64_t)>& job);

}  // namespace rondo
