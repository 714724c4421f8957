#include "core/rota/read/read_times.h"

#include <cmath>

#include "core/io/text/text.h"
#include "core/io/time/opening_hours.h"

namespace rondo::rota {
namespace {

constexpr int kSecondsInDay = 86'400;

Hours in_units(DayWindow window, const Clock& clock) {
  return {static_cast<Time>(std::ceil(window.from / clock.unit_seconds)),
          static_cast<Time>(window.to / clock.unit_seconds)};
}

/// Adds the hours that the setting gives for these weekdays.
void add_hours(const Setting& setting, Weekdays weekdays, const Clock& clock,
               TimeWindows::Week& week, std::vector<std::string>& not_weekly) {
  if (setting.is_list()) {
    for (const Setting& item : setting.items()) add_hours(item, weekdays, clock, week, not_weekly);
    return;
  }
  const std::optional<OpeningHours> hours = parse_opening_hours(setting.text());
  if (!hours) {
    setting.reject(
        "write it as two times of day, such as \"08:00-16:00\", or as \"08:00-12:00, "
        "13:00-17:00\", "
        "\"21:00-05:00\" or \"Mo-Fr 09:00-18:00; Sa 09:00-13:00\"");
  }
  not_weekly.insert(not_weekly.end(), hours->not_weekly.begin(), hours->not_weekly.end());
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    if (!weekdays[weekday]) continue;
    for (const auto& [from, to] : hours->week[weekday]) {
      week[weekday].push_back(in_units({from, std::min(to, kSecondsInDay)}, clock));
      if (to > kSecondsInDay)
        week[weekday_of_day(weekday + 1)].push_back(in_units({0, to - kSecondsInDay}, clock));
    }
  }
}

}  // namespace

Weekdays read_weekdays(const Setting& setting) {
  Weekdays weekdays;
  const Node list = setting.as_list(",;|/+&");
  for (const Setting& item : Setting(list, setting.name()).items()) {
    if (const std::optional<Weekdays> range = parse_weekday_range(item.text())) {
      weekdays |= *range;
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
  if (window->to < window->from)
    setting.reject(
        "it must end after it begins; write 17:00 for the afternoon, or 05:00 for the next "
        "morning");
  return in_units(*window, clock);
}

Hours read_shift(const Setting& setting, const Clock& clock) {
  const std::optional<DayWindow> window = parse_night_or_day(setting.given() ? setting.text() : "");
  return window ? in_units(*window, clock) : read_hours(setting, clock);
}

TimeWindows read_open(const Setting& setting, const Clock& clock,
                      std::vector<std::string>& not_weekly) {
  TimeWindows::Week week;
  if (!setting.is_map()) {
    add_hours(setting, kEveryDay, clock, week, not_weekly);
    return TimeWindows(std::move(week));
  }
  for (const Node& child : setting.node().children) {
    Node days = child;
    days.kind = Node::Kind::kScalar;
    days.text = child.key;
    days.children.clear();
    const Weekdays weekdays = read_weekdays(Setting(days, "a key of " + setting.name()));
    if (setting[child.key].given())
      add_hours(setting[child.key], weekdays, clock, week, not_weekly);
  }
  return TimeWindows(std::move(week));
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
