#include "autograd_ops/surrogate/surrogate.h"

#include "autograd_ops/dispatch.h"

namespace rondo::ops {
namespace {

using at::Tensor;

struct SurrogateLoss : torch::autograd::Function<SurrogateLoss> {
  static variable_list forward(AutogradContext* context, const Tensor& logits,
                               const Decisions& taken, SurrogateWeights weights) {
    const Tensor slopes = at::empty_like(logits);
    const SurrogateMeans means = surrogate_cpu(
        {logits.size(0), logits.size(1), weights, logits.data_ptr<float>(),
         taken.logits.contiguous().data_ptr<float>(), taken.verdicts.contiguous().data_ptr<float>(),
         taken.advantages.contiguous().data_ptr<float>(), slopes.data_ptr<float>()});
    context->saved_data["slopes"] = slopes;
    const Tensor figures = at::tensor({means.entropy, means.divergence, means.clipped}, at::kFloat);
    context->mark_non_differentiable({figures});
    return {at::scalar_tensor(-means.gain - weights.entropy * means.entropy, at::kFloat), figures};
  }

  static variable_list backward(AutogradContext* context, const variable_list& gradients) {
    refuse_second_derivative("rondo::surrogate");
    return {context->saved_data["slopes"].toTensor() * gradients[0], Tensor(), Tensor()};
  }
};

}  // namespace

Surrogate surrogate(const Tensor& logits, const Decisions& taken, SurrogateWeights weights) {
  TORCH_CHECK(logits.dim() == 2 && logits.numel() > 0 && taken.logits.sizes() == logits.sizes() &&
                  taken.verdicts.sizes() == logits.sizes(),
              "logits and verdicts must all be [rows, outputs]");
  TORCH_CHECK(taken.advantages.sizes() == at::IntArrayRef({logits.size(0), 1}),
              "advantages must be [rows, 1]");
  for (const Tensor& given : {taken.logits, taken.verdicts, taken.advantages}) {
    TORCH_CHECK(given.options().type_equal(logits.options()) && !given.requires_grad(),
                "the decisions must be constants of the type of the logits, on their device");
  }
  if (!logits.is_cpu() || logits.scalar_type() != at::kFloat)
    return surrogate_reference(logits, taken, weights);
  const variable_list outputs = SurrogateLoss::apply(logits.contiguous(), taken, weights);
  return {outputs[0], outputs[1]};
}

Surrogate surrogate_reference(const Tensor& logits, const Decisions& taken,
                              SurrogateWeights weights) {
  // A masked verdict is 0, so its term is the same before and after, and has no gradient.
  const Tensor log_ratio =
      (at::log_sigmoid(taken.verdicts * logits) - at::log_sigmoid(taken.verdicts * taken.logits))
          .sum(1, true);
  const Tensor ratio = log_ratio.exp();
  const Tensor centred = taken.advantages - taken.advantages.mean();
  const Tensor advantages = centred / (centred.square().mean().sqrt() + kLeastAdvantageSpread);
  const Tensor near = ratio.clamp(1 - weights.clip_range, 1 + weights.clip_range);
  const Tensor gain = at::minimum(ratio * advantages, near * advantages).mean();
  const Tensor entropy =
      ((at::softplus(logits) - logits * logits.sigmoid()) * taken.verdicts.abs()).mean();
  const Tensor divergence = (ratio - 1 - log_ratio).mean();
  const Tensor clipped = (ratio != near).to(logits.dtype()).mean();
  return {-gain - weights.entropy * entropy, at::stack({entropy, divergence, clipped}).detach()};
}

}  // namespace rondo::ops
