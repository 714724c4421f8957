#include "core/rota/read/read_times.h"

#include <cmath>

#include "core/io/text/text.h"
#include "core/io/time/windows.h"

namespace rondo::rota {

Weekdays read_weekdays(const Setting& setting) {
  Weekdays weekdays;
  const Node list = setting.as_list(",;|/+&");
  for (const Setting& item : Setting(list, setting.name()).items()) {
    const auto [first_text, last_text] = ends_of_range(item.text());
    const auto first = parse_weekday(first_text);
    const auto last = parse_weekday(last_text);
    if (first && last) {
      for (int day = *first; weekdays.set(day), day != *last;) day = weekday_of_day(day + 1);
    } else if (const Node words = item.as_list(" "); words.children.size() > 1) {
      weekdays |= read_weekdays(Setting(words, item.name()));
    } else {
      item.reject("name days of the week, such as [mon, thu] or mon-fri");
    }
  }
  if (weekdays.none()) setting.reject("name at least one day of the week, such as [mon, thu]");
  return weekdays;
}

Hours read_hours(const Setting& setting, const Clock& clock) {
  const std::optional<DayWindow> window = parse_window(setting.given() ? setting.text() : "");
  if (!window) setting.reject("write it as two times of day, such as \"08:00-16:00\"");
  if (window->to < window->from) setting.reject("it must end after it begins, on the same day");
  return {static_cast<Time>(std::ceil(window->from / clock.unit_seconds)),
          static_cast<Time>(window->to / clock.unit_seconds)};
}

std::vector<Days> read_patterns(const Setting& setting) {
  const bool bracketed = !setting.is_list() && trim(setting.text()).starts_with('[');
  const Node list = setting.as_list(bracketed ? "[]" : ";|/");
  std::vector<Days> patterns;
  for (const Setting& pattern : Setting(list, setting.name()).items()) {
    if (setting.is_list() && !pattern.is_list())
      setting.reject("write it as a list of lists of days, such as [[0, 2], [1, 3]]");
    const Node items = pattern.as_list(", +");
    if (bracketed && items.children.empty()) continue;
    Days& days = patterns.emplace_back();
    for (const Setting& day : Setting(items, pattern.name()).items())
      days.push_back(static_cast<int>(day.whole(0, kLongestCycle - 1)));
    std::ranges::sort(days);
    if (days.empty() || std::ranges::adjacent_find(days) != days.end())
      pattern.reject("a pattern names at least one day of the cycle, and each just once");
  }
  if (patterns.empty()) setting.reject("give at least one pattern, such as [[0, 2], [1, 3]]");
  return patterns;
}

}  // namespace rondo::rota
