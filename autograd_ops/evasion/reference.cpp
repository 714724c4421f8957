#include <ATen/ATen.h>

#include <limits>

#include "autograd_ops/evasion/evasion.h"

namespace rondo::ops {

at::Tensor evasion_reference(const at::Tensor& probability, const at::Tensor& log_weight,
                             const at::Tensor& temperature, const Attacks& attacks,
                             const Chain& chain) {
  using at::Tensor;
  const Tensor is_absent = (probability <= 0).unsqueeze(2);
  const Tensor chance = probability.unsqueeze(2).masked_fill(is_absent, 0);
  const Tensor detection =
      (chain.state_site.unsqueeze(1) == attacks.sites.unsqueeze(0)) * attacks.detection;
  const Tensor times = chain.distinct_times.cpu();
  const Tensor destination = chain.time_index * chain.states() + chain.target;
  const Tensor never = at::zeros({probability.size(0), chain.states(), attacks.sites.size(0)},
                                 probability.options());

  // For each time of arrival, the chance of detection from then on, as [batch, states, targets].
  std::vector<Tensor> detected(attacks.longest_horizon + 1);
  Tensor by_move;
  Tensor by_state;
  for (std::int64_t now = attacks.longest_horizon; now >= 0; --now) {
    std::vector<Tensor> due;
    for (const std::int64_t time : elements<std::int64_t>(times))
      due.push_back(now + time <= attacks.longest_horizon ? detected[now + time] : never);
    by_move = at::cat(due, 1).index_select(1, destination);
    by_state = never.index_add(1, chain.source, chance * by_move);
    const Tensor here = detection * (attacks.horizons >= now);
    detected[now] = here + (1 - here) * by_state;
  }
  const Tensor take =
      attacks.worth * (1 - (attacks.knows_move ? by_move : by_state.index_select(1, chain.source)));
  const Tensor exponent = take / temperature.view({-1, 1, 1}) + log_weight.unsqueeze(2);
  return temperature * exponent.masked_fill(is_absent, -std::numeric_limits<double>::infinity())
                           .logsumexp({1, 2});
}

}  // namespace rondo::ops
