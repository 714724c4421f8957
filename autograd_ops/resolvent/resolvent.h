#pragma once

#include "autograd_ops/chain.h"

namespace rondo::ops {

/// Which entries of the resolvent are wanted, and where.
struct Probes {
  at::Tensor points;         ///< [points], complex, with positive real parts.
  at::Tensor rows, columns;  ///< [entries]: each pair is two states of one site, once.
};

/// Entries of (I - A(s))⁻¹, where A(s) = Σ probability·E[exp(-s·duration)] over the moves between
/// two states, waits included. Its cost does not depend on how long anything takes.
/// `probability` and `wait` are [batch, moves] doubles, and the result is [batch, points, entries].
/// Differentiable once in those two.
at::Tensor resolvent(const at::Tensor& probability, const at::Tensor& wait, const Probes& probes,
                     const Chain& chain);

/// The same on plain tensors, by dense inverses, left to LibTorch's own autograd.
at::Tensor resolvent_reference(const at::Tensor& probability, const at::Tensor& wait,
                               const Probes& probes, const Chain& chain);

}  // namespace rondo::ops
