#pragma once

#include "autograd_ops/chain.h"

namespace rondo::ops {

/// The chain's invariant distribution x = x·P, as [batch, states]. Differentiable once.
at::Tensor invariant(const at::Tensor& probability, const Chain& chain);

/// The same on plain tensors, by a dense solve that loses the rare states.
at::Tensor invariant_reference(const at::Tensor& probability, const Chain& chain);

at::Tensor invariant_cpu(const at::Tensor& probability, const Chain& chain);
at::Tensor invariant_backward_cpu(const at::Tensor& gradient, const at::Tensor& probability,
                                  const at::Tensor& distribution, const Chain& chain);

at::Tensor invariant_on_grid(const at::Tensor& probability, const Chain& chain);
at::Tensor invariant_backward_on_grid(const at::Tensor& gradient, const at::Tensor& probability,
                                      const at::Tensor& distribution, const Chain& chain);

}  // namespace rondo::ops
