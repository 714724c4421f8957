#include <ATen/ATen.h>

#include "autograd_ops/invariant/invariant.h"

namespace rondo::ops {
namespace {

using at::Tensor;

/// I - P, with a diagonal that balances each row exactly.
Tensor generator(const Tensor& probability, const Chain& chain) {
  const Tensor matrix = chain.as_matrix(probability);
  return at::diag_embed(matrix.sum(2)) - matrix;
}

/// The "_ex" form does not wait for the device in order to check for errors.
Tensor solve(const Tensor& matrix, const Tensor& right) {
  return std::get<0>(at::linalg_solve_ex(matrix, right.unsqueeze(2))).squeeze(2);
}

}  // namespace

Tensor invariant_reference(const Tensor& probability, const Chain& chain) {
  // x·(I - P) = 0 and x·1 = 1 together read x·(I - P + 1·1ᵀ) = 1ᵀ.
  const Tensor ones = at::ones({probability.size(0), chain.states()}, probability.options());
  return solve(generator(probability, chain).transpose(1, 2) + 1, ones);
}

Tensor invariant_backward_reference(const Tensor& gradient, const Tensor& probability,
                                    const Tensor& distribution, const Chain& chain) {
  const Tensor bias = solve(generator(probability, chain) + distribution.unsqueeze(1), gradient);
  return distribution.index_select(1, chain.source) *
         (bias.index_select(1, chain.target) - bias.index_select(1, chain.source));
}

}  // namespace rondo::ops
