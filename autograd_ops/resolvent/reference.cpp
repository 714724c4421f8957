#include <ATen/ATen.h>

#include "autograd_ops/resolvent/resolvent.h"

namespace rondo::ops {
namespace {

using at::Tensor;

/// The moves at each point, as [batch, points, moves].
struct Transforms {
  Tensor decay;    ///< 1 - exp(-s)
  Tensor waiting;  ///< 1 / (1 - w·exp(-s))
  Tensor delay;    ///< exp(-s·time)

  Transforms(const Tensor& wait, const Probes& probes, const Chain& chain) {
    const Tensor points = probes.points.unsqueeze(1);
    const Tensor stays = wait.unsqueeze(1);
    decay = 2 * at::exp(-points / 2) * at::sinh(points / 2);
    waiting = at::reciprocal(1 - stays + stays * decay);
    delay = at::exp(-points * chain.time);
  }
};

/// Dense [batch, points, states, states] matrices with these entries.
Tensor scatter(const Tensor& values, const Tensor& rows, const Tensor& columns,
               std::int64_t states) {
  const Tensor parts = at::view_as_real(values.resolve_conj());
  const Tensor flat =
      at::zeros({values.size(0), values.size(1), states * states, 2}, parts.options());
  return at::view_as_complex(flat.index_add(2, rows * states + columns, parts))
      .unflatten(2, {states, states});
}

Tensor pick(const Tensor& matrices, const Tensor& rows, const Tensor& columns) {
  return matrices.flatten(2).index_select(2, rows * matrices.size(2) + columns);
}

Tensor whole_resolvent(const Tensor& probability, const Tensor& wait, const Transforms& moves,
                       const Chain& chain) {
  const Tensor flow = (probability * (1 - wait)).unsqueeze(1) * moves.delay * moves.waiting;
  const Tensor matrices = scatter(flow, chain.source, chain.target, chain.states());
  return std::get<0>(at::linalg_inv_ex(at::eye(chain.states(), flow.options()) - matrices));
}

}  // namespace

Tensor resolvent_reference(const Tensor& probability, const Tensor& wait, const Probes& probes,
                           const Chain& chain) {
  return pick(whole_resolvent(probability, wait, {wait, probes, chain}, chain), probes.rows,
              probes.columns);
}

ResolventSlopes resolvent_backward_reference(const Tensor& gradient, const Tensor& probability,
                                             const Tensor& wait, const Probes& probes,
                                             const Chain& chain) {
  const Transforms moves(wait, probes, chain);
  const Tensor whole = whole_resolvent(probability, wait, moves, chain);
  const Tensor incoming = scatter(gradient.conj(), probes.columns, probes.rows, chain.states());
  const Tensor by_flow = moves.delay * moves.waiting *
                         pick(whole.matmul(incoming).matmul(whole), chain.target, chain.source);
  return {(1 - wait) * at::real(by_flow).sum(1),
          -probability * at::real(by_flow * moves.waiting * moves.decay).sum(1)};
}

}  // namespace rondo::ops
