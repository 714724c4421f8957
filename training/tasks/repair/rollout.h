#pragma once

#include <vector>

#include "training/tasks/repair/agent.h"

namespace rondo::repair {

/// A fleet to practise on, and the budget to do it with.
struct Exercise {
  const Observer* observer = nullptr;
  double budget = 0;
};

/// What an agent met while it explored. A record's fields lie side by side, so that a shuffle moves
/// it in one piece.
struct Experience {
  /// A decision has the actor's inputs, the priors, the logits, the verdicts and the advantage.
  static std::vector<std::int64_t> decision_fields(Observer::Shape shape) {
    return {shape.row, shape.outputs, shape.outputs, shape.outputs, 1};
  }
  /// A state has the critic's inputs and its target, which is the return as a share of
  /// `steps_left`, less 1.
  static std::vector<std::int64_t> state_fields(Observer::Shape shape) {
    return {shape.summary, 1};
  }

  std::vector<float> decisions, states;
  std::int64_t steps = 0;  ///< These were simulated, whether or not they were kept.
};

/// Plays some trials of the exercise. It replaces what `experience` holds and keeps its memory,
/// since faulting in fresh pages would take a tenth of the time.
void roll_out(const Agent& agent, const Exercise& exercise, int trials, const PpoSettings& settings,
              Random random, Experience& experience);

}  // namespace rondo::repair
