#include "core/patrol/problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/service/model/prepare.h"

namespace rondo::patrol {

double PatrolProblem::greatest_worth() const {
  return targets.empty() ? 0 : std::ranges::max(targets, {}, &Target::worth).worth;
}

Time PatrolProblem::longest_attack() const {
  return targets.empty() ? 0 : std::ranges::max(targets, {}, &Target::attack_time).attack_time;
}

Time PatrolProblem::tick() const {
  Time divisor = 0;
  for (int from = 0; from < map.size() && divisor != 1; ++from) {
    for (int to = 0; to < map.size(); ++to) {
      if (map.has_move(from, to)) divisor = std::gcd(divisor, map.move_time(from, to));
    }
  }
  return std::max<Time>(1, divisor);
}

PatrolProblem prepared(PatrolProblem problem) {
  problem.map.waits.assign(problem.map.travel_times.size(), false);
  problem.map = service::prepared(std::move(problem.map));
  FieldFaults faults;
  faults.require_within("the size of map.sites", problem.map.size(), 1, kMostPatrolSites);
  faults.require_within("the size of targets", std::ssize(problem.targets), 1, problem.map.size());
  for (const Target& target : problem.targets)
    faults.require_within("a target's site", target.site, 0, problem.map.size() - 1);
  faults.raise();
  const Time longest = kLongestAttack * problem.tick();
  for (const Target& target : problem.targets) {
    faults.look_at("target", problem.id_of(target));
    faults.require(std::ranges::count(problem.targets, target.site, &Target::site) == 1, "site",
                   "taken", "give each site one target at most");
    faults.require(std::isfinite(target.worth) && target.worth > 0, "worth", target.worth,
                   "it must be finite, and more than 0");
    faults.require_within("attack_time", target.attack_time, 1, longest);
    faults.require(target.detection >= 0 && target.detection <= 1, "detection", target.detection,
                   "it must be from 0 to 1");
  }
  faults.raise();
  return problem;
}

std::optional<std::string> past_the_limits(const PatrolProblem& problem, double states,
                                           double moves) {
  constexpr double kMostMoves = 250'000;
  constexpr double kMostCells = 5e6;
  constexpr double kMostTerms = 2e10;
  if (moves > kMostMoves)
    return fmt::format("it has {:.0f} moves, and the limit is {:.0f}", moves, kMostMoves);
  const Time ticks = problem.longest_attack() / problem.tick();
  if (states * static_cast<double>(ticks) > kMostCells) {
    return fmt::format("its {:.0f} states times the longest attack's {} ticks are past {:.0f}",
                       states, ticks, kMostCells);
  }
  if (moves * static_cast<double>(ticks * std::ssize(problem.targets)) > kMostTerms) {
    return fmt::format(
        "its {:.0f} moves times {} targets times the longest attack's {} ticks are past {:g}",
        moves, problem.targets.size(), ticks, kMostTerms);
  }
  return std::nullopt;
}

}  // namespace rondo::patrol
