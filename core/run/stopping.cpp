#include "core/run/stopping.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <limits>

#include "core/run/call_scope.h"

namespace rondo {
namespace {

constexpr double kNotRequested = std::numeric_limits<double>::infinity();

std::atomic<TimeSource> time_source{nullptr};
std::atomic<double> stop_requested_at{kNotRequested};

/// The earlier of the process's stop request and the current call's.
double first_stop_request() {
  const CallScope* call = CallScope::current();
  return std::min(stop_requested_at.load(),
                  call != nullptr ? call->stop_requested_at() : kNotRequested);
}

void on_signal(int signal) {
  // A terminal and a wrapper may both pass on one key press, so a quick repeat is the same one.
  constexpr double kSecondsOfOnePress = 1.5;
  if (signal == SIGINT && Stopwatch::now() - stop_requested_at > kSecondsOfOnePress) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
  request_stop();
}

}  // namespace

void set_time_source(TimeSource source) { time_source = source; }

double Stopwatch::now() {
  if (const TimeSource source = time_source) return source();
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

double Deadline::seconds_left() const {
  return limit ? *limit - watch.seconds() : std::numeric_limits<double>::infinity();
}

void stop_on_signals() {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  // Under nohup, the user has asked for the run to outlive its terminal.
  if (std::signal(SIGHUP, on_signal) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
}

void request_stop() {
  double none = kNotRequested;
  stop_requested_at.compare_exchange_strong(none, Stopwatch::now());
}

void clear_stop_request() { stop_requested_at = kNotRequested; }

bool stop_requested() { return first_stop_request() != kNotRequested; }

std::optional<double> seconds_since_stop_request() {
  if (!stop_requested()) return std::nullopt;
  return Stopwatch::now() - first_stop_request();
}

}  // namespace rondo
