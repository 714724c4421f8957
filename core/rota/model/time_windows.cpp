#include "core/rota/model/time_windows.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <ranges>

namespace rondo::rota {
namespace {

/// Adds a window that begins no sooner than the last, and makes one of two that meet.
void append_window(std::vector<Hours>& windows, Hours window) {
  if (!windows.empty() && window.from <= windows.back().to) {
    windows.back().to = std::max(windows.back().to, window.to);
  } else {
    windows.push_back(window);
  }
}

std::string windows_text(std::span<const Hours> windows, const Clock& clock) {
  std::vector<std::string> parts;
  for (const Hours& window : windows)
    parts.push_back(clock.time_of_day(window.from) + "-" + clock.time_of_day(window.to));
  return fmt::to_string(fmt::join(parts, ", "));
}

}  // namespace

TimeWindows::TimeWindows(Week week) : days_(kDaysInWeek) {
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    std::ranges::sort(week[weekday], std::less());
    for (const Hours& window : week[weekday]) append_window(days_[weekday], window);
  }
  if (std::ranges::count(days_, days_.front()) == kDaysInWeek) days_.resize(1);
}

Hours TimeWindows::span() const {
  Hours span{kAfterAllHours, kBeforeAllHours};
  for (const std::vector<Hours>& day : days_) {
    if (!day.empty())
      span = {std::min(span.from, day.front().from), std::max(span.to, day.back().to)};
  }
  return span;
}

TimeWindows TimeWindows::until(Time end) const {
  TimeWindows cut = *this;
  for (std::vector<Hours>& day : cut.days_) {
    for (Hours& window : day) window.to = std::min(window.to, end);
  }
  return cut;
}

std::vector<Hours> TimeWindows::starts(int weekday, Time day_length, Hours hours, Time stay) const {
  // A shift ends on the day after it began at the latest, and so does any service within it.
  constexpr int kDaysInReach = 2;
  std::vector<Hours> windows;
  for (int day = 0; day < kDaysInReach; ++day) {
    for (const Hours& window : on(weekday_of_day(weekday + day))) {
      append_window(windows, {day * day_length + window.from,
                              day * day_length + std::min(window.to, day_length)});
    }
  }
  for (Hours& window : windows) {
    // No shift has room for a service that the end of the last shift cuts short.
    const bool closes_in_shift = window.to < hours.to;
    window = {std::max(window.from, hours.from), closes_in_shift ? window.to - stay : hours.to};
  }
  std::erase_if(windows, [](const Hours& window) { return window.to < window.from; });
  return windows;
}

std::string TimeWindows::text(const Clock& clock) const {
  if (!by_weekday()) return days_.front().empty() ? "at no time" : windows_text(on(0), clock);
  std::vector<std::string> parts;
  Weekdays told;
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    if (told[weekday] || days_[weekday].empty()) continue;
    Weekdays alike;
    for (int other = weekday; other < kDaysInWeek; ++other)
      alike[other] = days_[other] == days_[weekday];
    told |= alike;
    parts.push_back(weekdays_text(alike) + ' ' + windows_text(on(weekday), clock));
  }
  return fmt::to_string(fmt::join(parts, "; "));
}

Time earliest_start(std::span<const Hours> windows, Time time) {
  for (const Hours& window : windows) {
    if (std::max(time, window.from) <= window.to) return std::max(time, window.from);
  }
  return kAfterAllHours;
}

Time latest_start(std::span<const Hours> windows, Time time) {
  for (size_t at = windows.size(); at-- > 0;) {
    if (windows[at].from <= time) return std::min(time, windows[at].to);
  }
  return kBeforeAllHours;
}

}  // namespace rondo::rota
