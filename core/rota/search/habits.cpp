#include "core/rota/search/habits.h"

#include <array>
#include <bit>
#include <cmath>

#include "core/graph/least.h"

namespace rondo::rota {
namespace {

constexpr int kSetsOfWeekdays = 1 << kDaysInWeek;

/// Gives what a site would gain in a week by keeping the habit to the letter.
double weekly_gain(const RotaProblem& problem, int site, Weekdays habit,
                   const std::array<double, kDaysInWeek>& costs) {
  double gain = 0;
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    if (!habit[weekday]) continue;
    int gap = 1;
    while (!falls_on(habit, weekday + gap)) ++gap;
    gain += problem.base.sites[site].payoff(gap * problem.day_length) - costs[weekday];
    // A gap that the contract forbids has to be broken up by a visit off the habit.
    if (!problem.rules[site].allows_gap(gap))
      gain -= problem.weekday_price() + std::abs(costs[weekday]);
  }
  return gain;
}

}  // namespace

std::vector<Weekdays> promising_habits(const RotaProblem& problem, int site, int size, int most,
                                       std::span<const double> costs) {
  Weekdays open;
  std::array<double, kDaysInWeek> means{};
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    int days = 0;
    for (int day = weekday; day < problem.days; day += kDaysInWeek) {
      if (std::isinf(costs[day])) continue;
      means[weekday] += (costs[day] - means[weekday]) / ++days;
    }
    open[weekday] = days > 0;
    // Where a day has no room, the visit falls off the habit.
    means[weekday] += problem.weekday_price() * (1 - 1.0 * kDaysInWeek * days / problem.days);
  }
  if (open.count() <= static_cast<size_t>(size)) return {open};
  std::vector<Weekdays> habits;
  for (unsigned bits = 1; bits < kSetsOfWeekdays; ++bits) {
    if (std::popcount(bits) == size && (Weekdays(bits) & ~open).none()) habits.emplace_back(bits);
  }
  // A rare visit picks its week too, so a weekday's mean cost says little about it.
  if (size == 1) return habits;
  std::vector<Weekdays> best;
  for (const int at : least_by(static_cast<int>(habits.size()), most, [&](int habit) {
         return -weekly_gain(problem, site, habits[habit], means);
       }))
    best.push_back(habits[at]);
  return best;
}

}  // namespace rondo::rota
