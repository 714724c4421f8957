#pragma once

#include <compare>
#include <string>
#include <vector>

#include "core/run/checkpoint.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// A randomised way to move: in each state, a lottery over the next state and the wait.
struct Strategy {
  /// The paper's augmented vertex.
  struct State {
    int site = 0;
    int memory = 0;

    auto operator<=>(const State&) const = default;
  };
  struct Move {
    int from = 0;  ///< A state.
    int to = 0;
    double probability = 0;
    double wait = 0;  ///< The chance of waiting one more unit.
  };

  std::vector<State> states;
  std::vector<Move> moves;  ///< In the order of `from`.
};

/// The parts that a route ends up in, each as a strategy of its own.
std::vector<Strategy> bottom_components(const Strategy& strategy);

/// Whether a route can go on from every state.
bool has_no_dead_end(const Strategy& strategy);

Strategy in_whole_problem(const Region& region, Strategy strategy);

void put_strategy(Checkpoint& checkpoint, const std::string& name, const Strategy& strategy);
Strategy get_strategy(const Checkpoint& checkpoint, const std::string& name);

}  // namespace rondo::service
