#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/service/result.h"

namespace rondo::patrol {

/// The intruder's best attack of all.
struct WeakestPoint {
  std::string target;
  double caught = 0;
  double take = 0;
  /// It begins as the guard leaves this state.
  std::string from;
  int from_memory = 0;
  /// The state that the guard is making for, if the intruder sees the move.
  std::optional<std::string> to;
  std::optional<int> to_memory;
};

/// How a target fares against the best attack on it.
struct TargetSummary {
  std::string site;
  double worth = 0;
  Time attack_time = 0;
  double detection = 0;
  double caught = 0;  ///< The chance that the attack is detected.

  [[nodiscard]] double protection() const { return worth * caught; }
  [[nodiscard]] double take() const { return worth * (1 - caught); }
};

/// The strategy's moves from one site to another, whatever their memory states.
struct Passage {
  std::string from, to;
  Time time = 0;
  double share = 0;  ///< Of all moves, in the long run.
};

/// The protection that a guard gives without a trained strategy.
struct Baselines {
  double fixed_round = 0;  ///< That of the best round that was found.
  double random_walk = 0;
  std::vector<std::string> round;  ///< That round's sites, in order.
};

struct PatrolResult : ResultBase {
  /// No strategy protects more, with any memory. A strategy that was only scored has no bound and
  /// no baselines.
  std::optional<double> bound;
  std::optional<Baselines> baselines;
  double greatest_worth = 0;
  std::string unit;  ///< Empty where times are bare numbers.
  WeakestPoint weakest;
  std::vector<TargetSummary> targets;
  Named<int> memory;  ///< The states of each site that the guard keeps coming to.
  std::vector<Passage> passages;
  service::StrategyTable strategy;

  [[nodiscard]] Clock clock() const;
  [[nodiscard]] int states() const;
};

void map_json(JsonMap json, TargetSummary& target);
void map_json(JsonMap json, Passage& passage);
void map_json(JsonMap json, PatrolResult& result);

}  // namespace rondo::patrol
