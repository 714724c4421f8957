#include <ATen/ATen.h>

#include "autograd_ops/grid/launcher.h"
#include "autograd_ops/invariant/grid_kernel.h"
#include "autograd_ops/invariant/invariant.h"

namespace rondo::ops {

// The forward pass is this with no gradient and no distribution.
at::Tensor invariant_backward_on_grid(const at::Tensor& gradient, const at::Tensor& probability,
                                      const at::Tensor& distribution, const Chain& chain) {
  Launcher launcher(probability.device());
  const auto doubles = [&](const at::Tensor& tensor) {
    return tensor.defined() ? launcher.input<double>(tensor.to(at::kDouble)) : nullptr;
  };
  const at::Tensor output =
      at::empty({probability.size(0), gradient.defined() ? chain.moves() : chain.states()},
                probability.options().dtype(at::kDouble));
  launcher.launch(InvariantKernel{.pattern = GridPattern::of(chain, launcher),
                                  .batch = probability.size(0),
                                  .probability = doubles(probability),
                                  .distribution = doubles(distribution),
                                  .gradient = doubles(gradient),
                                  .output = launcher.output<double>(output)});
  return output.to(probability.scalar_type());
}

at::Tensor invariant_on_grid(const at::Tensor& probability, const Chain& chain) {
  return invariant_backward_on_grid({}, probability, {}, chain);
}

}  // namespace rondo::ops
