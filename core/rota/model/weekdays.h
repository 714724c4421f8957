#pragma once

#include <bitset>
#include <string>
#include <vector>

namespace rondo::rota {

constexpr int kDaysInWeek = 7;
/// No cycle has more days than this.
constexpr int kLongestCycle = 742;

/// A set of weekdays. Bit 0 is Monday.
using Weekdays = std::bitset<kDaysInWeek>;
constexpr Weekdays kEveryDay{0b1111111};

/// A list of days of the cycle, in rising order.
using Days = std::vector<int>;

/// A set of days, with room for the longest cycle. Bit 0 is day 0.
using DaySet = std::bitset<kLongestCycle>;

/// The weekday of a day of the cycle, from 0 for Monday. Day 0 of every cycle is a Monday.
constexpr int weekday_of_day(int day) { return day % kDaysInWeek; }

constexpr bool is_whole_weeks(int days) { return weekday_of_day(days) == 0; }

/// Weeks count from 0, like days.
constexpr int week_of_day(int day) { return day / kDaysInWeek; }

inline bool falls_on(Weekdays weekdays, int day) { return weekdays[weekday_of_day(day)]; }

/// The days from 0 to `count` - 1.
inline DaySet first_days(int count) { return ~DaySet() >> (kLongestCycle - count); }

/// Whether every week of the longest cycle has the same of these days.
inline bool repeats_weekly(const DaySet& days) {
  return days >> kDaysInWeek == (days & first_days(kLongestCycle - kDaysInWeek));
}

/// Every day of the longest cycle that falls on one of these weekdays.
DaySet days_on(Weekdays weekdays);

/// The weekdays on which at least one of these days falls.
Weekdays weekdays_among(const DaySet& days);

/// Gives text such as "mon, thu".
std::string weekdays_text(Weekdays weekdays);

/// Gives text such as "day 8 (tue)".
std::string day_text(int day);

}  // namespace rondo::rota
