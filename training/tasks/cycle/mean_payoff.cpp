#include "training/tasks/cycle/mean_payoff.h"

#include <ATen/ATen.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "autograd_ops/invariant/invariant.h"
#include "core/run/cutoff.h"
#include "core/run/parallel.h"
#include "core/service/cycle/spectrum.h"
#include "core/service/cycle/sure_strategy.h"

namespace rondo::service {
namespace {

using at::Tensor;

Tensor complex_tensor(std::vector<std::complex<double>> values) {
  return at::from_blob(values.data(), {std::ssize(values)}, at::kComplexDouble).clone();
}

double component_value(const ServiceProblem& problem, const Strategy& component) {
  std::vector<double> probability;
  std::vector<double> wait;
  for (const Strategy::Move& move : component.moves) {
    probability.push_back(move.probability);
    wait.push_back(move.wait);
  }
  const Tensor chances = ops::real_tensor(probability).unsqueeze(0);
  const Tensor stays = ops::real_tensor(wait).unsqueeze(0);
  const ops::Chain chain = chain_of(problem, component);
  const auto value_with = [&](const PricingPlan& plan) {
    return MeanPayoff(problem, component, chain, plan, at::kDouble, at::kCPU)(chances, stays)
        .item<double>();
  };
  const PricingPlan plan =
      PricingPlan::make(problem, sites_of(component), size_of(chain), GradientPath::kExact);
  // Each site adds its own term, so a few at a time keep the tables small.
  constexpr std::ptrdiff_t kSitesAtOnce = 32;
  const double base = value_with({});
  double value = base;
  for (const std::vector<int>& group : plan.exact) {
    for (auto first = group.begin(); first != group.end();) {
      const auto end = first + std::min(kSitesAtOnce, group.end() - first);
      value += value_with({{std::vector(std::exchange(first, end), end)}, {}}) - base;
    }
  }
  return value;
}

}  // namespace

ops::Chain chain_of(const ServiceProblem& problem, const Strategy& strategy) {
  std::vector<int> sites;
  sites.reserve(strategy.states.size());
  for (const Strategy::State& state : strategy.states) sites.push_back(state.site);
  std::vector<ops::Chain::Move> moves;
  moves.reserve(strategy.moves.size());
  for (const Strategy::Move& move : strategy.moves)
    moves.push_back({move.from, move.to, problem.move_time(sites[move.from], sites[move.to])});
  return ops::Chain::of(sites, moves);
}

ChainSize size_of(const ops::Chain& chain) {
  return {static_cast<double>(chain.states()), static_cast<double>(chain.moves()),
          static_cast<double>(chain.pattern().entries()), chain.pattern().work()};
}

std::vector<int> sites_of(const Strategy& strategy) {
  std::set<int> sites;
  for (const Strategy::State& state : strategy.states) sites.insert(state.site);
  return {sites.begin(), sites.end()};
}

ops::Targets targets_for(const ServiceProblem& problem, const std::vector<int>& sites,
                         at::ScalarType type) {
  std::vector<std::int64_t> horizons;
  horizons.reserve(sites.size());
  for (const int site : sites) horizons.push_back(problem.sites[site].payoff.horizon());
  const Time times = std::ranges::max(horizons);
  const Tensor table = at::zeros({std::ssize(sites), times}, at::kDouble);
  const std::span<double> cells = ops::elements<double>(table);
  for (size_t row = 0; row < sites.size(); ++row) {
    check_cutoff();
    const Payoff& payoff = problem.sites[sites[row]].payoff;
    const double settled = payoff.levelled(horizons[row]);
    for (Time gap = 1; gap < horizons[row]; ++gap)
      cells[row * times + gap] = payoff.levelled(gap) - settled;
  }
  return {ops::index_tensor({sites.begin(), sites.end()}), ops::index_tensor(horizons),
          table.to(type)};
}

MeanPayoff::MeanPayoff(const ServiceProblem& problem, const Strategy& shape,
                       const ops::Chain& chain, const PricingPlan& plan, at::ScalarType precision,
                       at::Device device)
    : chain_(chain.to(device)),
      move_time_(chain_.time.to(at::kDouble)),
      wait_cost_(problem.wait_cost),
      neglect_value_(problem.neglect_value()) {
  std::vector<double> costs;
  costs.reserve(shape.moves.size());
  for (const Strategy::Move& move : shape.moves) {
    costs.push_back(problem.move_cost(shape.states[move.from].site, shape.states[move.to].site));
  }
  move_cost_ = ops::real_tensor(costs).to(device);
  std::vector<double> settled;
  for (const Strategy::State& state : shape.states) {
    const Payoff& payoff = problem.sites[state.site].payoff;
    settled.push_back(payoff.levelled(payoff.horizon()));
  }
  settled_payoff_ = ops::real_tensor(settled).to(device);
  for (const std::vector<int>& group : plan.exact) {
    const ops::Targets targets = targets_for(problem, group, precision);
    exact_.push_back(
        {targets.sites.to(device), targets.horizons.to(device), targets.payoff.to(device)});
  }
  if (!plan.horizon_free.empty()) prepare_spectra(problem, shape, plan, device);
}

void MeanPayoff::prepare_spectra(const ServiceProblem& problem, const Strategy& shape,
                                 const PricingPlan& plan, at::Device device) {
  const std::int64_t sites = problem.size();
  memory_ = std::ssize(shape.states) / sites;
  TORCH_CHECK(memory_ * sites == std::ssize(shape.states) && std::ranges::is_sorted(shape.states),
              "the horizon-free path needs the same memory at every site");
  std::vector<std::complex<double>> points;
  std::vector<std::complex<double>> weights(plan.horizon_free.size() * Spectrum::kPoints * sites);
  for (const std::vector<int>& band : plan.horizon_free) {
    const Spectrum spectrum(problem.sites[band.front()].payoff.horizon());
    parallel_for(std::ssize(band), [&](std::int64_t at) {
      size_t row = points.size();
      for (const auto weight : spectrum.weights(problem.sites[band[at]].payoff))
        weights[row++ * sites + band[at]] = weight;
    });
    points.insert(points.end(), spectrum.points().begin(), spectrum.points().end());
  }
  weights_ = complex_tensor(weights).view({-1, sites}).to(device);
  const Tensor states = at::arange(sites * memory_, at::kLong).view({sites, memory_}).to(device);
  probes_ = {complex_tensor(points).to(device),
             states.unsqueeze(2).expand({-1, -1, memory_}).flatten(),
             states.unsqueeze(1).expand({-1, memory_, -1}).flatten()};
}

Tensor MeanPayoff::horizon_free_payoff(const Tensor& probability, const Tensor& wait,
                                       const Tensor& share) const {
  // A site's block G of the resolvent counts all returns, so the first return alone is I - G⁻¹.
  const Tensor blocks = ops::resolvent(probability, wait, probes_, chain_);
  Tensor unreturned;
  if (memory_ == 1) {
    unreturned = blocks.reciprocal();
  } else {
    const Tensor matrices = blocks.view({blocks.size(0), blocks.size(1), -1, memory_, memory_});
    unreturned = std::get<0>(at::linalg_inv_ex(matrices)).sum(4).flatten(2);
  }
  const Tensor weights = weights_.unsqueeze(2).expand({-1, -1, memory_}).flatten(1);
  return (at::real(weights * (1 - unreturned)).sum(1) * share).sum(1);
}

Tensor MeanPayoff::operator()(const Tensor& probability, const Tensor& wait) const {
  const Tensor share = ops::invariant(probability, chain_);
  const auto mean = [&](const Tensor& of_move) {
    return (share * chain_.sum_by_source(probability * of_move)).sum(1);
  };
  const Tensor waited = wait / (1 - wait);
  Tensor earned = (share * settled_payoff_).sum(1) - mean(move_cost_ + wait_cost_ * waited);
  for (const ops::Targets& targets : exact_) {
    const at::ScalarType type = targets.payoff.scalar_type();
    earned = earned +
             ops::first_visit(probability.to(type), wait.to(type), share.to(type), targets, chain_);
  }
  if (weights_.defined()) earned = earned + horizon_free_payoff(probability, wait, share);
  return earned / mean(move_time_ + waited) + neglect_value_;
}

double strategy_value(const ServiceProblem& problem, const Strategy& strategy) {
  const auto required = std::ranges::count(problem.sites, true, &Site::required);
  double best = -std::numeric_limits<double>::infinity();
  for (const Strategy& component : bottom_components(strategy)) {
    const auto is_required = [&](int site) { return problem.sites[site].required; };
    if (std::ranges::count_if(sites_of(component), is_required) < required) continue;
    const std::optional<Schedule> sure = sure_schedule_of(component);
    best = std::max(best, sure ? score(problem, *sure).value : component_value(problem, component));
  }
  return best;
}

double strategy_value_seconds(const ServiceProblem& problem, const Strategy& strategy) {
  double seconds = 0;
  for (const Strategy& component : bottom_components(strategy)) {
    if (sure_schedule_of(component)) continue;
    seconds +=
        exact_value_seconds(problem, sites_of(component), size_of(chain_of(problem, component)));
  }
  return seconds;
}

}  // namespace rondo::service
