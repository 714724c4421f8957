#pragma once

#include <ATen/core/Tensor.h>

#include <span>
#include <vector>

namespace rondo::repair {

/// Generalised advantage estimation (Schulman and others, 2016) along one trial. A step pays 1 and
/// leads on with the chance `survived`, and ends the trial otherwise. Nothing follows the last.
/// `bonuses`, if there are any, are added to the steps' expected rewards.
std::vector<float> estimate_advantages(std::span<const float> values,
                                       std::span<const float> survived, double lambda,
                                       std::span<const float> bonuses = {});

/// Yes-or-no decisions, as [rows, outputs].
struct Decisions {
  at::Tensor logits;      ///< At the time they were taken.
  at::Tensor verdicts;    ///< 1 for yes, -1 for no, and 0 where the mask left no choice.
  at::Tensor advantages;  ///< One for each row.
};

struct Surrogate {
  at::Tensor gain;  ///< To be raised.
  at::Tensor entropy;
  at::Tensor divergence;  ///< An estimate of the KL divergence from the old policy.
  at::Tensor clipped;     ///< The share of the rows whose ratio is outside the range.
};

/// PPO's clipped objective (Schulman and others, 2017, Equation 7), with normalised advantages.
Surrogate clipped_objective(const at::Tensor& logits, const Decisions& taken, double clip_range);

}  // namespace rondo::repair
