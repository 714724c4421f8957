#pragma once

#include <limits>
#include <string>

#include "core/patrol/assessment.h"

namespace rondo::patrol {

/// A strongly connected strategy, and what the best attack takes from it.
struct ScoredStrategy {
  Strategy strategy;
  double take = std::numeric_limits<double>::infinity();

  static ScoredStrategy of(const PatrolProblem& problem, const Strategy& strategy) {
    Assessment assessment = assess(problem, strategy);
    return {std::move(assessment.strategy), assessment.take};
  }

  /// Returns whether the challenger took its place. More states have to earn theirs.
  bool challenge(const ScoredStrategy& challenger) {
    constexpr double kLeastGainForMoreStates = 1e-5;
    const bool is_larger = challenger.strategy.states.size() > strategy.states.size();
    if (challenger.take >= take * (is_larger ? 1 - kLeastGainForMoreStates : 1)) return false;
    *this = challenger;
    return true;
  }

  void save(Checkpoint& checkpoint, const std::string& name) const {
    service::put_strategy(checkpoint, name, strategy);
    checkpoint.put_number(name + ".take", take);
  }
  static ScoredStrategy load(const Checkpoint& checkpoint, const std::string& name) {
    return {service::get_strategy(checkpoint, name), checkpoint.number<double>(name + ".take")};
  }
};

}  // namespace rondo::patrol
