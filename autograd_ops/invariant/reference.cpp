#include <ATen/ATen.h>

#include "autograd_ops/invariant/invariant.h"

namespace rondo::ops {

at::Tensor invariant_reference(const at::Tensor& probability, const Chain& chain) {
  const at::Tensor matrix = chain.as_matrix(probability);
  // This is I - P, with a diagonal that balances each row exactly.
  const at::Tensor generator = at::diag_embed(matrix.sum(2)) - matrix;
  // x·(I - P) = 0 and x·1 = 1 together read x·(I - P + 1·1ᵀ) = 1ᵀ.
  const at::Tensor ones = at::ones({probability.size(0), chain.states(), 1}, probability.options());
  return at::linalg_solve(generator.transpose(1, 2) + 1, ones).squeeze(2);
}

}  // namespace rondo::ops
