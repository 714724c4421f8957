#pragma once

#include "autograd_ops/chain.h"

namespace rondo::ops {

/// The sites at which an attack may begin, and how the chain's arrivals there detect it. Each
/// tensor has one entry for each target. Sorting the targets by horizon saves work.
struct Attacks {
  at::Tensor sites;
  at::Tensor horizons;   ///< An arrival counts up to this time after the attack began.
  at::Tensor worth;      ///< What an attack takes if no arrival detects it.
  at::Tensor detection;  ///< The chance that one arrival does.
  /// No horizon is longer. It sizes the tables without a look at the device.
  std::int64_t longest_horizon = 0;
  /// Whether an attack is planned for the move that the chain sets out on, or only for its state.
  bool knows_move = true;

  [[nodiscard]] Attacks to(at::Device device, at::ScalarType precision) const;
};

/// The first-visit recursion with imperfect detection, from every starting move. For each target
/// and each move, an attack that begins with that move has an expected take. The result, [batch],
/// is their soft maximum: temperature · log Σ exp(take / temperature + log_weight).
///
/// `probability` and `log_weight` are [batch, moves], and `temperature` is [batch]. Differentiable
/// once in the first two. A move of probability 0 is left out at no cost, and its slopes are 0.
at::Tensor evasion(const at::Tensor& probability, const at::Tensor& log_weight,
                   const at::Tensor& temperature, const Attacks& attacks, const Chain& chain);

/// The same on plain tensors, on any device, left to LibTorch's own autograd.
at::Tensor evasion_reference(const at::Tensor& probability, const at::Tensor& log_weight,
                             const at::Tensor& temperature, const Attacks& attacks,
                             const Chain& chain);

}  // namespace rondo::ops
