#pragma once

#include <ATen/core/Tensor.h>

#include "autograd_ops/surrogate/arrays.h"

namespace rondo::ops {

/// Yes-or-no decisions that were taken. Those of one row make one action.
struct Decisions {
  at::Tensor logits;      ///< They are [rows, outputs], as they were at the time.
  at::Tensor verdicts;    ///< 1 is yes, -1 is no, and 0 is where a mask left no choice.
  at::Tensor advantages;  ///< They are [rows, 1].
};

struct Surrogate {
  at::Tensor loss;
  /// These are the mean entropy, an estimate of the KL divergence from the old policy, and the
  /// share of the rows whose ratio is outside the range. They have no derivative.
  at::Tensor figures;
};

/// The loss of PPO: its clipped objective (Schulman and others, 2017, Equation 7) with normalised
/// advantages, and its bonus for entropy (Equation 9), both negated. It has a derivative by
/// `logits` alone.
///
/// The CPU has a kernel for floats, which finds the slopes as it goes. On a GPU the reference runs.
Surrogate surrogate(const at::Tensor& logits, const Decisions& taken, SurrogateWeights weights);

/// The same with plain tensors, for LibTorch's own autograd.
Surrogate surrogate_reference(const at::Tensor& logits, const Decisions& taken,
                              SurrogateWeights weights);

}  // namespace rondo::ops
