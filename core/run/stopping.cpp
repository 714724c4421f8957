#include "core/run/stopping.h"

#include <atomic>
#include <csignal>
#include <ctime>
#include <limits>

namespace rondo {
namespace {

std::atomic<bool> stop_flag{false};
std::atomic<std::time_t> first_signal{0};

void on_signal(int signal) {
  // A terminal and a wrapper may both pass on one key press, so a quick repeat is the same one.
  const std::time_t now = std::time(nullptr);
  if (!stop_flag.exchange(true)) {
    first_signal = now;
  } else if (signal == SIGINT && now > first_signal + 1) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

}  // namespace

double Deadline::seconds_left() const {
  return limit ? *limit - watch.seconds() : std::numeric_limits<double>::infinity();
}

void stop_on_signals() {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
}

void request_stop() { stop_flag = true; }
void clear_stop_request() { stop_flag = false; }
bool stop_requested() { return stop_flag; }

}  // namespace rondo
