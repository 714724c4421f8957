#include <ATen/ATen.h>

#include "autograd_ops/next_stop/next_stop.h"

namespace rondo::ops {

at::Tensor next_stop_reference(const at::Tensor& stops, const at::Tensor& times) {
  const std::int64_t positions = times.size(1);
  const std::int64_t reach = times.size(2);
  at::Tensor next = times.narrow(2, reach - 1, 1).expand({-1, -1, stops.size(2)});
  for (std::int64_t step = reach - 2; step >= 0; --step) {
    const at::Tensor made = stops.narrow(1, step + 1, positions);
    next = made * times.narrow(2, step, 1) + (1 - made) * next;
  }
  return next;
}

}  // namespace rondo::ops
