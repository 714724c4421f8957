#pragma once

#include <vector>

#include "autograd_ops/first_visit/first_visit.h"
#include "autograd_ops/resolvent/resolvent.h"
#include "core/service/cycle/strategy.h"
#include "training/tasks/cycle/pricing_plan.h"

namespace rondo::service {

/// The states and moves of a strongly connected strategy, on the CPU.
ops::Chain chain_of(const ServiceProblem& problem, const Strategy& strategy);
ChainSize size_of(const ops::Chain& chain);
std::vector<int> sites_of(const Strategy& strategy);

/// The first-visit operation's view of some sites: Q(t) - Q(∞) for each, on the CPU.
ops::Targets targets_for(const ServiceProblem& problem, const std::vector<int>& sites,
                         at::ScalarType type);

/// The value of strongly connected strategies that share one set of moves: the paper's equation
/// (1), with the payoffs levelled as in its equation (4).
class MeanPayoff {
 public:
  /// `chain` is the CPU's chain of `shape`. For a horizon-free band, `shape` must hold every
  /// site. The exact recursion runs in `precision`.
  MeanPayoff(const ServiceProblem& problem, const Strategy& shape, const ops::Chain& chain,
             const PricingPlan& plan, at::ScalarType precision, at::Device device);

  /// From [batch, moves] doubles to [batch].
  at::Tensor operator()(const at::Tensor& probability, const at::Tensor& wait) const;

 private:
  /// The sites that have the same number of states. Their blocks of the resolvent are probed one
  /// after another.
  struct BlockGroup {
    std::int64_t memory = 1;
    at::Tensor states;   ///< [sites · memory]
    at::Tensor weights;  ///< [points, sites · memory]
  };

  void prepare_spectra(const ServiceProblem& problem, const Strategy& shape,
                       const PricingPlan& plan, at::Device device);
  [[nodiscard]] at::Tensor horizon_free_payoff(const at::Tensor& probability,
                                               const at::Tensor& wait,
                                               const at::Tensor& share) const;

  ops::Chain chain_;
  at::Tensor move_time_, move_cost_;  ///< [moves]
  at::Tensor settled_payoff_;         ///< [states]: Q(∞) of each state's site.
  double wait_cost_;
  double neglect_value_;
  std::vector<ops::Targets> exact_;
  ops::Probes probes_;
  std::vector<BlockGroup> block_groups_;
};

/// The exact value of any strategy, in doubles on the CPU: that of its best bottom component, as
/// in the paper's equation (3). Minus infinity if each of them omits a required site.
double strategy_value(const ServiceProblem& problem, const Strategy& strategy);

/// An estimate of how long that takes on one core.
double strategy_value_seconds(const ServiceProblem& problem, const Strategy& strategy);

}  // namespace rondo::service
