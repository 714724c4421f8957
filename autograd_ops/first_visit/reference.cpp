#include <ATen/ATen.h>

#include "autograd_ops/first_visit/first_visit.h"

namespace rondo::ops {

at::Tensor first_visit_reference(const at::Tensor& probability, const at::Tensor& wait,
                                 const at::Tensor& start, const Targets& targets,
                                 const Chain& chain) {
  using at::Tensor;
  const Tensor times = chain.distinct_times.cpu();
  const Tensor is_target =
      (chain.state_site.unsqueeze(1) == targets.sites.unsqueeze(0)).to(start.scalar_type());
  const Tensor goes_on = 1 - is_target;
  const Tensor origin = chain.time_index * chain.states() + chain.source;
  const Tensor stays = wait.unsqueeze(2);
  const Tensor flow = (probability * (1 - wait)).unsqueeze(2);

  // For each time, the mass that has not yet returned, as [batch, states, targets].
  std::vector<Tensor> mass{start.unsqueeze(2) * is_target};
  const Tensor nothing = at::zeros_like(mass[0]);
  Tensor pending = at::zeros({1, chain.moves(), 1}, start.options());
  Tensor total = at::zeros({start.size(0)}, start.options());
  const auto horizon = targets.horizons.max().item<std::int64_t>();
  for (std::int64_t now = 1; now < horizon; ++now) {
    std::vector<Tensor> departed;
    for (const std::int64_t time : elements<std::int64_t>(times)) {
      departed.push_back(time <= now ? mass[now - time] : nothing);
    }
    pending = stays * pending + at::cat(departed, 1).index_select(1, origin);
    const Tensor arriving = nothing.index_add(1, chain.target, flow * pending);
    total = total + (arriving * is_target * targets.payoff.select(1, now)).sum({1, 2});
    mass.push_back(arriving * goes_on);
  }
  return total;
}

}  // namespace rondo::ops
