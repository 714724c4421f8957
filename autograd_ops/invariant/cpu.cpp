#include <ATen/ATen.h>

#include "autograd_ops/invariant/invariant.h"
#include "core/graph/markov.h"
#include "core/run/parallel.h"

namespace rondo::ops {
namespace {

using at::Tensor;

Tensor doubles(const Tensor& tensor) { return tensor.to(at::kDouble).contiguous(); }

std::span<double> row(const Tensor& matrix, std::int64_t index) {
  return elements<double>(matrix).subspan(index * matrix.size(1), matrix.size(1));
}

}  // namespace

Tensor invariant_cpu(const Tensor& probability, const Chain& chain) {
  const Tensor chances = doubles(probability);
  const Tensor by_step = at::empty({chances.size(0), chain.states()}, chances.options());
  parallel_for(chances.size(0), [&](std::int64_t item) {
    invariant_distribution(chain.pattern(), elements<std::int64_t>(chain.move_entry),
                           row(chances, item), row(by_step, item));
  });
  return by_step.index_select(1, chain.step_of).to(probability.scalar_type());
}

Tensor invariant_backward_cpu(const Tensor& gradient, const Tensor& probability,
                              const Tensor& distribution, const Chain& chain) {
  const Tensor chances = doubles(probability);
  const Tensor shares = doubles(distribution);
  const Tensor rewards = doubles(gradient);
  const Tensor result = at::empty_like(chances);
  const auto source = elements<std::int64_t>(chain.source);
  const auto target = elements<std::int64_t>(chain.target);
  parallel_for(chances.size(0), [&](std::int64_t item) {
    // Moving probability from staying at v to going to u gains x(v)·(h(u) - h(v)), where h is the
    // bias of the chain that earns the incoming gradient in each state.
    const std::span<double> share = row(shares, item);
    const std::span<double> out = row(result, item);
    const auto bias = reward_bias(source, target, row(chances, item), share, row(rewards, item));
    for (size_t move = 0; move < out.size(); ++move) {
      out[move] = share[source[move]] * (bias[target[move]] - bias[source[move]]);
    }
  });
  return result.to(probability.scalar_type());
}

}  // namespace rondo::ops
