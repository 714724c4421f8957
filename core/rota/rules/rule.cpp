#include "core/rota/rules/rule.h"

#include <fmt/format.h>

namespace rondo::rota {

std::string Shift::text() const {
  return fmt::format("crew \"{}\" on {}", crew().id, day_text(day()));
}

std::string Shift::visit_text(int position) const {
  return fmt::format("{} on {}", problem.quoted_id(tour[position]), day_text(day()));
}

Blame TourRule::blame() const {
  return {key_, fmt::format("no shift that could take it would keep to {0}; add a crew or a "
                            "workday, or loosen {0}",
                            key_)};
}

std::vector<ShiftBreach> TourRule::check_shift(const Shift& shift) const {
  const std::string how = breach(shift);
  if (how.empty()) return {};
  return {{ShiftBreach::Moment::kEnd, shift.size() - 1, shift.text() + " " + how}};
}

TourVerdict judge_tour(const RotaProblem& problem, int slot, const Tour& tour,
                       const TourRule* waived) {
  TourVerdict verdict;
  if (problem.tour_rules.empty() || tour.empty()) return verdict;
  const Shift shift{problem, slot, tour};
  for (const TourRule* rule : problem.tour_rules) {
    verdict.allowed = verdict.allowed && (rule == waived || rule->breach(shift).empty());
    verdict.cost += rule->cost(shift);
  }
  return verdict;
}

}  // namespace rondo::rota
