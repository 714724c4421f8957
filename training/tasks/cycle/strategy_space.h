#pragma once

#include <ATen/core/Tensor.h>

#include <functional>
#include <vector>

#include "core/run/random.h"
#include "training/settings/strategy_layout.h"

namespace rondo::service {

/// The strategies over one set of moves, as tensors of logits [batch, 2, moves]: a softmax over
/// each state's moves gives the probabilities, and a sigmoid gives the waits.
class StrategySpace {
 public:
  struct Chances {
    at::Tensor probability, wait;  ///< [batch, moves]
  };

  StrategySpace(const ServiceProblem& problem, const StrategyLayout& layout, at::Device device);

  [[nodiscard]] const Strategy& shape() const { return shape_; }
  [[nodiscard]] Chances chances(const at::Tensor& logits) const;
  /// For strategies that never wait, from the moves' logits alone, [batch, moves]. A move that is
  /// less than `least_ratio` times as likely as its state's likeliest gets the probability 0.
  [[nodiscard]] at::Tensor pruned_chances(const at::Tensor& logits, double least_ratio) const;
  /// Copies a batch to the host.
  [[nodiscard]] std::vector<Strategy> strategies(const Chances& chances) const;

  /// One strategy's logits: the logarithms of uniform draws, as in the paper.
  [[nodiscard]] std::vector<double> random_logits(Random& random) const;
  /// Logits that mostly follow a schedule's moves and waits, whatever the memory state.
  [[nodiscard]] std::vector<double> logits_near(const Schedule& schedule, Random& random) const;
  /// Logits that follow a strategy, but make each other move with about the chance `leak`. Where it
  /// has more states at a site than there is room for, they take turns to share one.
  [[nodiscard]] std::vector<double> logits_like(const Strategy& strategy, double leak,
                                                Random& random) const;

 private:
  /// Gets the logits of one table, [batch, states, most moves], and the table.
  using RowFunction = std::function<at::Tensor(const at::Tensor&, const at::Tensor&)>;

  [[nodiscard]] at::Tensor state_by_state(const at::Tensor& logits,
                                          const RowFunction& function) const;

  Strategy shape_;
  std::vector<int> first_state_;  ///< For each site, and then the number of states.
  /// States with like numbers of moves share a padded table, [states, most moves], of move numbers.
  std::vector<at::Tensor> tables_;
  at::Tensor cell_of_move_;
  at::Tensor longest_wait_;  ///< [moves]: 0 where waiting is not allowed.
};

}  // namespace rondo::service
