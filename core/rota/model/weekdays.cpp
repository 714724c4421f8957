#include "core/rota/model/weekdays.h"

#include <fmt/format.h>

#include <array>

#include "core/io/time/dates.h"

namespace rondo::rota {
namespace {

const DaySet& days_on_weekday(int weekday) {
  static const std::array<DaySet, kDaysInWeek> by_weekday = [] {
    std::array<DaySet, kDaysInWeek> days;
    for (int day = 0; day < kLongestCycle; ++day) days[weekday_of_day(day)].set(day);
    return days;
  }();
  return by_weekday[weekday];
}

}  // namespace

DaySet days_on(Weekdays weekdays) {
  DaySet days;
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    if (weekdays[weekday]) days |= days_on_weekday(weekday);
  }
  return days;
}

Weekdays weekdays_among(const DaySet& days) {
  Weekdays weekdays;
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday)
    weekdays[weekday] = (days & days_on_weekday(weekday)).any();
  return weekdays;
}

std::string weekdays_text(Weekdays weekdays) {
  std::string text;
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    if (weekdays[weekday]) text.append(text.empty() ? "" : ", ").append(weekday_name(weekday));
  }
  return text;
}

std::string day_text(int day) {
  return fmt::format("day {} ({})", day, weekday_name(weekday_of_day(day)));
}

}  // namespace rondo::rota
