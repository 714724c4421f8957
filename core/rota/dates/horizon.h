#pragma once

#include "core/rota/dates/request.h"

namespace rondo::rota {

/// Numbers the dates of a plan as days of a rota, whose day 0 is a Monday. It looks beyond the last
/// date, so that a visit can move across it, and a holiday just after it comes as no surprise.
struct Horizon {
  static constexpr int kWeeksAhead = 2;

  Date monday;
  int first = 0;  ///< This is the plan's first day.
  int end = 0;    ///< This is the day after its last.
  int days = 0;   ///< This counts all days from that Monday, in whole weeks.

  explicit Horizon(const PlanRequest& request)
      : monday(request.start - std::chrono::days(weekday_of(request.start))),
        first(weekday_of(request.start)),
        end(first + request.days),
        days(kDaysInWeek * (week_of_day(end - 1) + 1 + kWeeksAhead)) {}

  [[nodiscard]] int day_of(Date date) const { return static_cast<int>((date - monday).count()); }
  [[nodiscard]] Date date_of(int day) const { return monday + std::chrono::days(day); }
};

}  // namespace rondo::rota
