#include "tools/export/rota/crew_days.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/io/options.h"
#include "core/io/text/text.h"
#include "tools/export/schedule/calendar_terms.h"

namespace rondo::rota {
namespace {

/// Reads "day 7" or "7".
std::optional<double> day_number_in(std::string_view start) {
  if (start.starts_with("day")) return parse_number(trim(start.substr(3)));
  return parse_date(start) ? std::nullopt : parse_number(start);
}

CrewDay first_crew_day(const RotaResult& result, const ExportOptions& options) {
  const ShiftPlan& plan = result.schedule;
  const int length = result.cycle_days();
  const auto refusal = [&](const std::string& advice) {
    return InputError(fmt::format("{} is \"{}\"; {}", option_name("start"), options.start, advice));
  };
  if (const std::optional<double> day = day_number_in(options.start); day && !plan.start) {
    if (*day < 0 || *day >= length || *day != std::floor(*day))
      throw refusal(fmt::format("give a date, or a day of the cycle from 0 to {}", length - 1));
    return {static_cast<int>(*day)};
  }
  const std::optional<WallTime> start = start_in(options);
  if (!start) return {result.plan ? 0 : plan.start_day, plan.start};
  const Date date = std::chrono::floor<std::chrono::days>(*start);
  if (!result.plan) return {dated(result, date).schedule.start_day, date};
  const Date first = plan.start.value_or(date);
  const Date last = first + std::chrono::days(length - 1);
  if (date < first || date > last)
    throw refusal(fmt::format("this plan runs from {} to {}", iso_date(first), iso_date(last)));
  return {static_cast<int>((date - first).count()), date};
}

}  // namespace

std::vector<CrewDay> crew_days(const RotaResult& result, const ExportOptions& options) {
  const int length = result.cycle_days();
  const CrewDay first = first_crew_day(result, options);
  int count = options.days.value_or(first.date ? kDaysInWeek : std::min(kDaysInWeek, length));
  expect_option_within("days", count, 1, kLongestCycle);
  if (result.plan) count = std::min(count, length - first.day);
  std::vector<const PlannedShift*> shifts(length);
  for (const PlannedShift& shift : result.schedule.shifts) {
    if (shift.crew_name == options.crew) shifts.at(shift.day) = &shift;
  }
  std::vector<CrewDay> days;
  for (int after = 0; after < count; ++after) {
    const int day = (first.day + after) % length;
    days.push_back({day, first.date, shifts[day]});
    if (first.date) days.back().date = *first.date + std::chrono::days(after);
  }
  return days;
}

}  // namespace rondo::rota
