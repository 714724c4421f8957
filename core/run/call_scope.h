#pragma once

#include <atomic>
#include <functional>
#include <limits>
#include <stop_token>

namespace rondo {

/// What belongs to one call of the library: its stop token and its number of threads. While it
/// lives, `stop_requested` and `thread_count` answer for this call on the thread that made it, and
/// in the jobs of its `parallel_for`. Calls on other threads do not notice.
class CallScope {
 public:
  /// Lets a worker thread belong to a call for a while.
  class Member {
   public:
    explicit Member(const CallScope* call);
    Member(const Member&) = delete;
    Member& operator=(const Member&) = delete;
    ~Member();

   private:
    const CallScope* replaced_;
  };

  /// With 0 threads, the call has the process's default.
  CallScope(const std::stop_token& stop, int threads);

  /// Null outside any call.
  static const CallScope* current();

  [[nodiscard]] int threads() const { return threads_; }
  /// As `Stopwatch::now` tells it. This is infinite while no stop has been asked for.
  [[nodiscard]] double stop_requested_at() const { return stop_requested_at_; }

 private:
  int threads_;
  std::atomic<double> stop_requested_at_{std::numeric_limits<double>::infinity()};
  std::stop_callback<std::function<void()>> on_stop_;
  Member member_;
};

}  // namespace rondo
