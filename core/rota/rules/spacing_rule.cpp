#include "core/rota/rules/spacing_rule.h"

#include <fmt/format.h>

#include <tuple>

namespace rondo::rota {

std::string SpacingRule::obstacle(const Trip& trip) const {
  const RotaProblem& problem = trip.problem;
  const VisitRules& rules = problem.rules[trip.site];
  const std::span<const Hours> windows = problem.starts(trip.site, trip.weekday);
  Time time = earliest_start(windows, 0);
  if (time == kAfterAllHours) return {};
  for (int visit = 1; visit < rules.times && time < kAfterAllHours; ++visit)
    time = earliest_start(windows, time + rules.apart);
  if (time < kAfterAllHours) return {};
  return fmt::format(
      "its {} visits a day cannot be {} apart within the shifts and its hours; lower times or "
      "apart, or widen shift or open",
      rules.times, problem.base.clock.format(rules.apart));
}

std::vector<std::pair<size_t, ShiftBreach>> SpacingRule::check_day(
    std::span<const Shift> shifts) const {
  std::vector<std::tuple<int, Time, size_t, int>> visits;
  for (size_t at = 0; at < shifts.size(); ++at) {
    const Shift& shift = shifts[at];
    for (int position = 0; position < shift.size(); ++position) {
      if (const int site = shift.tour[position]; shift.problem.rules[site].times > 1)
        visits.emplace_back(site, shift.table.times[position], at, position);
    }
  }
  std::ranges::sort(visits);
  std::vector<std::pair<size_t, ShiftBreach>> breaches;
  for (size_t at = 1; at < visits.size(); ++at) {
    const auto [site, time, shift, position] = visits[at];
    const RotaProblem& problem = shifts[shift].problem;
    const Time before = std::get<1>(visits[at - 1]);
    const Time apart = problem.rules[site].apart;
    if (site != std::get<0>(visits[at - 1]) || time - before >= apart) continue;
    breaches.push_back({shift,
                        {ShiftBreach::Moment::kVisit, position,
                         fmt::format("{} is at {} and again at {}, but its visits must be {} apart",
                                     shifts[shift].visit_text(position), problem.clock_text(before),
                                     problem.clock_text(time), problem.base.clock.format(apart))}});
  }
  return breaches;
}

Blame SpacingRule::blame() {
  return {"times",
          "no day has room for all its visits, so far apart; lower times or apart, or add a crew"};
}

}  // namespace rondo::rota
