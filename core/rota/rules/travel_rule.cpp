#include "core/rota/rules/travel_rule.h"

#include <fmt/format.h>

namespace rondo::rota {

std::string TravelRule::obstacle(const Trip& trip) const {
  if (trip.out && trip.back) return {};
  return "it is out of reach, since travel has no way there from the depot and back; add the moves";
}

std::vector<ShiftBreach> TravelRule::check_shift(const Shift& shift) const {
  const RotaProblem& problem = shift.problem;
  std::vector<ShiftBreach> breaches;
  for (int position = 0; position <= shift.size(); ++position) {
    const int from = site_at(shift.crew(), shift.tour, position - 1);
    const int to = site_at(shift.crew(), shift.tour, position);
    if (problem.base.has_move(from, to)) continue;
    breaches.push_back({ShiftBreach::Moment::kMove, position,
                        fmt::format("{} needs a move from {} to {}, and travel has none",
                                    shift.text(), problem.quoted_id(from), problem.quoted_id(to))});
  }
  return breaches;
}

Blame TravelRule::blame() {
  return {"travel", "no shift has moves that lead to it and on again; add moves to travel"};
}

}  // namespace rondo::rota
