#include "training/tasks/patrol/objective.h"

#include <ATen/ATen.h>

#include <algorithm>

#include "autograd_ops/invariant/invariant.h"

namespace rondo::patrol {
namespace {

ops::Chain chain_in_ticks(const service::ServiceProblem& map, const Strategy& shape, Time tick) {
  std::vector<int> sites;
  sites.reserve(shape.states.size());
  for (const Strategy::State& state : shape.states) sites.push_back(state.site);
  std::vector<ops::Chain::Move> moves;
  moves.reserve(shape.moves.size());
  for (const Strategy::Move& move : shape.moves) {
    const Time time = map.move_time(sites[move.from], sites[move.to]);
    moves.push_back({move.from, move.to, (time + tick - 1) / tick});
  }
  return ops::Chain::of(sites, moves);
}

ops::Attacks attacks_in_ticks(const PatrolProblem& problem, Time tick) {
  std::vector<Target> targets = problem.targets;
  std::ranges::stable_sort(targets, std::greater(), &Target::attack_time);
  const double greatest = problem.greatest_worth();
  std::vector<std::int64_t> sites;
  std::vector<std::int64_t> horizons;
  std::vector<double> worth;
  std::vector<double> detection;
  for (const Target& target : targets) {
    sites.push_back(target.site);
    horizons.push_back(target.attack_time / tick);
    worth.push_back(target.worth / greatest);
    detection.push_back(target.detection);
  }
  return {ops::index_tensor(sites), ops::index_tensor(horizons),
          ops::real_tensor(worth),  ops::real_tensor(detection),
          horizons.front(),         problem.sees == Sees::kMove};
}

}  // namespace

Objective::Objective(const PatrolProblem& problem, const StrategyLayout& layout, Time tick,
                     at::ScalarType precision, at::Device device)
    : precision_(precision),
      space_(problem.map, layout, device),
      chain_(chain_in_ticks(problem.map, space_.shape(), tick).to(device)),
      attacks_(attacks_in_ticks(problem, tick).to(device, precision)) {}

at::Tensor Objective::take(const at::Tensor& probability) const {
  // The soft maximum is then above the true one by less than a billionth.
  constexpr double kAlmostZero = 1e-11;
  const at::Tensor chances = probability.to(precision_);
  return ops::evasion(chances, at::zeros_like(chances),
                      at::full({chances.size(0)}, kAlmostZero, chances.options()), attacks_,
                      chain_);
}

at::Tensor Objective::soft_take(const at::Tensor& probability, const at::Tensor& temperature,
                                bool exact_gradient) const {
  // Each move gets this chance, so that the chain is strongly connected. A state that the strategy
  // leaves for good then has a share far below the least, and no attack begins there.
  constexpr double kTrace = 1e-13;
  constexpr double kLeastShare = 1e-8;
  const at::Tensor shares =
      ops::invariant((exact_gradient ? probability : probability.detach()) + kTrace, chain_)
          .index_select(1, chain_.source);
  const at::Tensor log_weight = (shares * probability).clamp_min(kTrace * kLeastShare).log();
  return ops::evasion(probability.masked_fill(shares < kLeastShare, 0).to(precision_),
                      log_weight.to(precision_), temperature.to(precision_), attacks_, chain_);
}

}  // namespace rondo::patrol
