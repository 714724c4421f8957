#include "training/loop/adam.h"

#include <ATen/ATen.h>
#include <c10/core/GradMode.h>
#include <torch/csrc/autograd/autograd.h>

#include <cmath>
#include <numbers>

#include "autograd_ops/chain.h"

namespace rondo {

double Adam::learning_rate(double progress) const {
  constexpr double kSteadyShare = 0.6;
  const double cooling = std::clamp((progress - kSteadyShare) / (1 - kSteadyShare), 0.0, 1.0);
  const double left = (1 + std::cos(std::numbers::pi * cooling)) / 2;
  return settings_.learning_rate * std::lerp(settings_.final_rate, 1.0, left);
}

void Adam::minimise(const at::Tensor& loss, const std::string& name, at::Tensor& parameter,
                    double progress) {
  const at::Tensor raw = torch::autograd::grad({loss}, {parameter})[0];
  const c10::NoGradGuard no_grad;
  // One overflow must not poison the moments for good.
  at::Tensor gradient = raw.flatten().nan_to_num(0.0, 0.0, 0.0);
  if (team_->size() > 1) {
    std::vector<double> sums = ops::real_vector(gradient);
    team_->all_reduce(sums);
    gradient.copy_(ops::real_tensor(sums) / team_->size());
  }
  if (settings_.longest_gradient > 0)
    gradient /= (gradient.norm() / settings_.longest_gradient).clamp_min(1);
  auto& [steps, mean, square] = moments_[name];
  if (steps++ == 0) {
    mean = at::zeros_like(gradient);
    square = at::zeros_like(gradient);
  }
  // A checkpoint holds doubles on the CPU, whatever the parameter does.
  mean = mean.to(gradient.options());
  square = square.to(gradient.options());
  mean.lerp_(gradient, 1 - settings_.beta1);
  square.lerp_(gradient.square(), 1 - settings_.beta2);
  const double mean_weight = 1 - std::pow(settings_.beta1, steps);
  const double square_weight = 1 - std::pow(settings_.beta2, steps);
  constexpr double kEpsilon = 1e-12;
  parameter.view(-1).addcdiv_(mean, (square / square_weight).sqrt_().add_(kEpsilon),
                              -learning_rate(progress) / mean_weight);
}

void Adam::save(Checkpoint& checkpoint) const {
  for (const auto& [name, moments] : moments_) {
    checkpoint.put_number("adam.steps." + name, moments.steps);
    checkpoint.put("adam.mean." + name, ops::real_vector(moments.mean));
    checkpoint.put("adam.square." + name, ops::real_vector(moments.square));
  }
}

void Adam::load(const Checkpoint& checkpoint) {
  moments_.clear();
  for (const std::string& name : checkpoint.names_after("adam.steps.")) {
    moments_[name] = {checkpoint.number<std::int64_t>("adam.steps." + name),
                      ops::real_tensor(checkpoint.array<double>("adam.mean." + name)),
                      ops::real_tensor(checkpoint.array<double>("adam.square." + name))};
  }
}

}  // namespace rondo
