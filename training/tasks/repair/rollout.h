#pragma once

#include <vector>

#include "training/tasks/repair/agent.h"

namespace rondo::repair {

/// A fleet to practise on, and the budget to do it with.
struct Exercise {
  const Observer* observer = nullptr;
  double budget = 0;
};

/// What an agent met while it explored, as flat rows.
struct Experience {
  /// For the actor.
  std::vector<float> rows, priors, logits, verdicts, advantages;
  /// For the critic. A target is the return as a share of `steps_left`, less 1.
  std::vector<float> summaries, targets;
  std::int64_t steps = 0;  ///< Simulated, whether or not they were kept.

  void append(const Experience& more);
};

/// Plays some trials of the exercise.
Experience roll_out(const Agent& agent, const Exercise& exercise, int trials,
                    const PpoSettings& settings, Random random);

}  // namespace rondo::repair
