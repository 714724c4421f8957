#include "core/run/progress.h"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

namespace rondo {

namespace {

std::string warning_line(std::string_view message) { return fmt::format("warning: {}", message); }

}  // namespace

Progress::Progress(Listener listener) {
  if (!listener) return;
  handler_ = [listener = std::move(listener)](const Event& event) {
    if (const auto* update = std::get_if<Update>(&event))
      listener(update->fraction, update->status);
    if (const auto* note = std::get_if<Note>(&event)) listener(std::nullopt, note->message);
    if (const auto* warning = std::get_if<Warning>(&event))
      listener(std::nullopt, warning_line(warning->message));
  };
}

Progress Progress::with_events(std::function<void(const Event&)> handler) {
  Progress progress;
  progress.handler_ = std::move(handler);
  return progress;
}

void Progress::note(std::string_view message) {
  if (handler_) handler_(Note{std::string(message)});
  print(message);
}

void Progress::warn(std::string_view message) {
  if (handler_) handler_(Warning{std::string(message)});
  print(warning_line(message));
}

void Progress::print(std::string_view line) {
  if (out_ == nullptr) return;
  clear();
  *out_ << line << '\n' << std::flush;
}

void Progress::update(double fraction, std::string_view status, std::optional<double> best_value) {
  const double now = watch_.seconds();
  if ((out_ == nullptr && !handler_) || now < next_update_) return;
  next_update_ = now + (terminal_ || handler_ ? 0.1 : std::max(2.0, now / 10));
  fraction = std::clamp(fraction, 0.0, 1.0);
  if (handler_) {
    handler_(Update{fraction, std::string(status), best_value});
    return;
  }
  const std::string line = fmt::format("{:3.0f}% {:5.1f}s  {}", 100 * fraction, now, status);
  if (!terminal_) {
    print(line);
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
