#pragma once

#include <tuple>

#include "autograd_ops/chain.h"

namespace rondo::ops {

/// Which entries of the resolvent are wanted, and where.
struct Probes {
  at::Tensor points;         ///< [points], complex, with positive real parts.
  at::Tensor rows, columns;  ///< [entries]: each pair is two states of one site.
};

/// Entries of (I - A(s))⁻¹, where A(s) = Σ probability·E[exp(-s·duration)] over the moves between
/// two states, waits included. Its cost does not depend on how long anything takes.
/// `probability` and `wait` are [batch, moves] doubles, and the result is [batch, points, entries].
/// Differentiable once in those two.
at::Tensor resolvent(const at::Tensor& probability, const at::Tensor& wait, const Probes& probes,
                     const Chain& chain);

/// The derivatives by probability and wait.
using ResolventSlopes = std::tuple<at::Tensor, at::Tensor>;

/// The same on plain tensors, by dense inverses. It is the kernel on every device but the CPU.
at::Tensor resolvent_reference(const at::Tensor& probability, const at::Tensor& wait,
                               const Probes& probes, const Chain& chain);
ResolventSlopes resolvent_backward_reference(const at::Tensor& gradient,
                                             const at::Tensor& probability, const at::Tensor& wait,
                                             const Probes& probes, const Chain& chain);

}  // namespace rondo::ops
