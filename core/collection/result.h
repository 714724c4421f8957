#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/service/result.h"

namespace rondo::collection {

/// One side's strategy in a game, by the nodes' ids. Play starts in state 0.
struct StrategyState {
  std::string node;
  Named<size_t> next;  ///< The state that a move to each node leads to.
};

/// A side has no strategy here if that has too many states to write down.
struct GameStrategies {
  std::optional<std::vector<StrategyState>> collector, adversary;
};

/// Whether the value is at least what was asked (Definition 2).
enum class Verdict : std::uint8_t { kYes, kNo, kWithinTolerance, kUnknown };

std::string_view name_of(Verdict verdict);

/// A result has a `path` if there is a horizon, a `strategy` if there is an adversary, and else a
/// `prefix` and a `cycle`.
struct CollectionResult : ResultBase {
  std::optional<double> lower, upper;
  std::optional<double> at_least;
  std::optional<Verdict> answer;
  std::optional<int> horizon, memory;
  std::optional<std::int64_t> depth, states;  ///< The size of the age graph that `solve` reached.
  std::optional<GameStrategies> strategy;
  std::vector<std::string> path;
  std::vector<double> collected;  ///< At each node of the path.
  std::vector<std::string> prefix, cycle;
  /// The cycle as a single agent's schedule, where the problem is also a service problem.
  std::optional<service::CycleResult> as_service;
  /// Where some edge takes several steps, these give the step at which the route reaches each node
  /// of `path`, or of `prefix` and then `cycle`, and the steps of one lap.
  std::vector<Time> arrivals;
  std::optional<Time> period;
  /// A trained path has `upper` here too, as a trained cycle has it in `as_service`.
  std::optional<double> bound;
};

/// What the side whose turn it is does next. It has no move where the play ends.
struct NextMove {
  std::string side;
  std::optional<std::string> move;
};

void map_json(JsonMap json, CollectionResult& result);
void map_json(JsonMap json, NextMove& next);

}  // namespace rondo::collection
