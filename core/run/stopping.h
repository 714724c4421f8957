#pragma once

#include <optional>

namespace rondo {

/// Gives the seconds since some fixed moment. It is called from any thread.
using TimeSource = double (*)();

/// Makes every stopwatch read this source, so that a test can drive time. Null is the real clock.
void set_time_source(TimeSource source);

class Stopwatch {
 public:
  /// One that has run for a while already.
  static Stopwatch showing(double seconds) {
    Stopwatch watch;
    watch.start_ -= seconds;
    return watch;
  }
  [[nodiscard]] double seconds() const { return now() - start_; }

  static double now();

 private:
  double start_ = now();
};

/// A limit on the time since a stopwatch was started.
struct Deadline {
  Stopwatch watch;
  std::optional<double> limit;

  /// Infinite without a limit.
  [[nodiscard]] double seconds_left() const;
  [[nodiscard]] bool passed() const { return seconds_left() <= 0; }
};

/// Makes Ctrl-C, SIGTERM and SIGHUP ask for a stop. A second Ctrl-C, a moment later, ends the
/// process.
void stop_on_signals();

/// Asks every running call to save and return. It is safe from any thread.
void request_stop();
void clear_stop_request();
/// Whether every call has been asked to stop, or the one that this thread works for.
bool stop_requested();
/// Nothing if no stop has been asked for.
std::optional<double> seconds_since_stop_request();

}  // namespace rondo
