#pragma once

#include <chrono>
#include <optional>

namespace rondo {

class Stopwatch {
 public:
  /// One that has run for a while already.
  static Stopwatch showing(double seconds) {
    Stopwatch watch;
    watch.start_ -= std::chrono::microseconds(static_cast<long>(seconds * 1e6));
    return watch;
  }
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A limit on the time since a stopwatch was started.
struct Deadline {
  Stopwatch watch;
  std::optional<double> limit;

  /// Infinite without a limit.
  [[nodiscard]] double seconds_left() const;
  [[nodiscard]] bool passed() const { return seconds_left() <= 0; }
};

/// Makes Ctrl-C and SIGTERM ask for a stop. A second Ctrl-C, a moment later, ends the process.
void stop_on_signals();

/// Asks the running command to save and return. Safe from any thread.
void request_stop();
void clear_stop_request();
bool stop_requested();

}  // namespace rondo
