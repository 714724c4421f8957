#include "core/run/progress.h"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

namespace rondo {

void Progress::note(std::string_view message) {
  if (listener_) listener_(std::nullopt, message);
  if (out_ == nullptr) return;
  clear();
  *out_ << message << '\n' << std::flush;
}

void Progress::update(double fraction, std::string_view status) {
  const double now = watch_.seconds();
  if ((out_ == nullptr && !listener_) || now < next_update_) return;
  next_update_ = now + (terminal_ || listener_ ? 0.1 : std::max(2.0, now / 10));
  fraction = std::clamp(fraction, 0.0, 1.0);
  if (listener_) {
    listener_(fraction, status);
    return;
  }
  const std::string line = fmt::format("{:3.0f}% {:5.1f}s  {}", 100 * fraction, now, status);
  if (!terminal_) {
    note(line);
    return;
  }
  constexpr size_t kWidth = 16;
  const std::string done(static_cast<size_t>(fraction * kWidth), '#');
  *out_ << fmt::format("\r[{:.<{}}] {:.60}\x1B[K", done, kWidth, line) << std::flush;
  bar_shown_ = true;
}

void Progress::clear() {
  if (bar_shown_) *out_ << "\r\x1B[K" << std::flush;
  bar_shown_ = false;
}

}  // namespace rondo
