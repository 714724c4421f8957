#include <ATen/ATen.h>

#include "autograd_ops/resolvent/resolvent.h"

namespace rondo::ops {

at::Tensor resolvent_reference(const at::Tensor& probability, const at::Tensor& wait,
                               const Probes& probes, const Chain& chain) {
  using at::Tensor;
  const Tensor points = probes.points.unsqueeze(1);
  const Tensor stays = wait.unsqueeze(1);
  // This is 1 - exp(-s).
  const Tensor decay = 2 * at::exp(-points / 2) * at::sinh(points / 2);
  // The moves at each point, as [batch, points, moves].
  const Tensor flow = (probability * (1 - wait)).unsqueeze(1) * at::exp(-points * chain.time) /
                      (1 - stays + stays * decay);
  const Tensor rows = flow.flatten(0, 1);
  const Tensor matrices =
      at::complex(chain.as_matrix(at::real(rows)), chain.as_matrix(at::imag(rows)));
  return at::linalg_inv(at::eye(chain.states(), flow.options()) - matrices)
      .reshape({flow.size(0), flow.size(1), -1})
      .index_select(2, probes.rows * chain.states() + probes.columns);
}

}  // namespace rondo::ops
