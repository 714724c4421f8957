#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "core/collection/problem.h"
#include "core/run/result_base.h"

namespace rondo::collection {

/// One side's strategy in a game. Play starts in state 0. At the side's own nodes a state has one
/// successor, at the other's it has one for each edge, and where the play ends it has none.
struct Machine {
  struct State {
    int node = 0;
    std::vector<int> next;
  };
  static constexpr size_t kMostStates = 500'000;
  using Key = std::int64_t;

  std::vector<State> states;  ///< It is empty if there are too many states to write down.

  /// Builds the states that key 0 leads to.
  static Machine unfold(const std::function<int(Key)>& node_of,
                        const std::function<std::vector<Key>(Key)>& successors);
};

/// What is proved about a collection problem, and the routes or strategies that prove it.
struct CollectionAnswer {
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  double lower = -kInfinity;  ///< What the route or the collector's strategy earns.
  double upper = kInfinity;
  /// Routes come arbitrarily near to this value, by ever rarer trips to rewards that never fade.
  double approached = -kInfinity;
  std::vector<int> route;  ///< The path, or for an endless problem the cycle.
  Machine collector;
  Machine adversary;
  Time depth = 0;           ///< The longest gap that was told apart from longer ones.
  std::int64_t states = 0;  ///< The size of the age graph at that depth.
  StopReason stopped = StopReason::kFinished;

  [[nodiscard]] double value() const { return std::max(lower, approached); }
  /// The same sum, taken in different orders, may differ by this much.
  [[nodiscard]] double rounding() const { return 1e-11 * std::abs(value()); }
  [[nodiscard]] bool within(double tolerance) const {
    return !std::isinf(lower) && upper - value() <= tolerance + rounding();
  }

  /// Keeps the route if it earns the most so far.
  void offer(const CollectionProblem& problem, std::vector<int> another);
  /// These keep the best strategies so far. The collector's guarantees at least `earns`, and the
  /// opponent's allows at most that.
  void offer_collector(double earns, const std::function<Machine()>& strategy);
  void offer_adversary(double earns, const std::function<Machine()>& strategy);
};

}  // namespace rondo::collection
