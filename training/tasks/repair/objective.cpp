#include "training/tasks/repair/objective.h"

#include <ATen/ATen.h>

namespace rondo::repair {

std::vector<float> estimate_advantages(std::span<const float> values,
                                       std::span<const float> survived, double lambda,
                                       std::span<const float> bonuses) {
  std::vector<float> advantages(values.size());
  double next_value = 0;
  double advantage = 0;
  for (size_t step = values.size(); step-- > 0;) {
    advantage = survived[step] * (1 + next_value + lambda * advantage) - values[step];
    if (!bonuses.empty()) advantage += bonuses[step];
    advantages[step] = static_cast<float>(advantage);
    next_value = values[step];
  }
  return advantages;
}

Surrogate clipped_objective(const at::Tensor& logits, const Decisions& taken, double clip_range) {
  // A masked verdict is 0, so its term is the same before and after, and has no gradient.
  const at::Tensor log_ratio =
      (at::log_sigmoid(taken.verdicts * logits) - at::log_sigmoid(taken.verdicts * taken.logits))
          .sum(1);
  const at::Tensor ratio = log_ratio.exp();
  const at::Tensor centred = taken.advantages - taken.advantages.mean();
  const at::Tensor advantages = centred / (centred.square().mean().sqrt() + 1e-8);
  const at::Tensor near = ratio.clamp(1 - clip_range, 1 + clip_range);
  const at::Tensor entropy = at::softplus(logits) - logits * logits.sigmoid();
  return {.gain = at::minimum(ratio * advantages, near * advantages).mean(),
          .entropy = (entropy * taken.verdicts.abs()).mean(),
          .divergence = (ratio.detach() - 1 - log_ratio.detach()).mean(),
          .clipped = (ratio != near).to(at::kFloat).mean()};
}

}  // namespace rondo::repair
