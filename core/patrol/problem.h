#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/service/model/problem.h"

namespace rondo::patrol {

constexpr int kMostPatrolSites = 500;
/// In ticks; see `PatrolProblem::tick`.
constexpr Time kLongestAttack = 100'000;

/// A site that an intruder may attack.
struct Target {
  int site = 0;
  double worth = 1;
  Time attack_time = 1;
  double detection = 1;  ///< The chance that one arrival of the guard catches the intruder.
};

/// What the intruder knows as the guard leaves a site, besides the guard's state.
enum class Sees : std::uint8_t { kMove, kPosition };

/// A guard patrols for ever, against an intruder who knows the guard's strategy. The model is that
/// of Klaška, Kučera, Musil and Řehák, Regstar (UAI 2021).
struct PatrolProblem {
  /// The sites and the moves. Payoffs, costs and waits have no part in a patrol.
  service::ServiceProblem map;
  std::vector<Target> targets;
  Sees sees = Sees::kMove;

  [[nodiscard]] const std::string& id_of(const Target& target) const {
    return map.sites[target.site].id;
  }
  [[nodiscard]] double greatest_worth() const;
  [[nodiscard]] Time longest_attack() const;
  /// The greatest common divisor of the moves' times. Nothing happens between two ticks.
  [[nodiscard]] Time tick() const;
};

/// Makes a problem that was filled in field by field ready to be solved. Throws an InputError that
/// names every site and field at fault.
PatrolProblem prepared(PatrolProblem problem);

/// Says which limit a strategy with so many states and moves is past, if any. The limits keep its
/// exact value within seconds, and its tables within a few hundred megabytes.
std::optional<std::string> past_the_limits(const PatrolProblem& problem, double states,
                                           double moves);

}  // namespace rondo::patrol
