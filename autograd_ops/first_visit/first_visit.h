#pragma once

#include "autograd_ops/chain.h"

namespace rondo::ops {

/// The sites whose return times are priced. Sorting them by horizon saves work.
struct Targets {
  at::Tensor sites;     ///< [targets]
  at::Tensor horizons;  ///< [targets]: from this column on, a target's payoff is 0.
  at::Tensor payoff;    ///< [targets, times]: what a return after each time pays.
};

/// For each target, starts with the weights `start` on its states, and prices the time until the
/// chain is next at that site: the paper's equation (2), summed over states and targets.
/// `probability` and `wait` are [batch, moves], `start` is [batch, states], and the result is
/// [batch]. Differentiable once in those three.
at::Tensor first_visit(const at::Tensor& probability, const at::Tensor& wait,
                       const at::Tensor& start, const Targets& targets, const Chain& chain);

/// The same on plain tensors, on any device, left to LibTorch's own autograd.
at::Tensor first_visit_reference(const at::Tensor& probability, const at::Tensor& wait,
                                 const at::Tensor& start, const Targets& targets,
                                 const Chain& chain);

}  // namespace rondo::ops
