#include "training/tasks/cycle/mean_payoff.h"

#include <ATen/ATen.h>

#include <algorithm>
#include <cmath>
#include <map>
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

/// For each number of states that some site has, the states of all such sites, site by site.
std::map<std::int64_t, std::vector<std::int64_t>> states_by_memory(const Strategy& shape,
                                                                   int sites) {
  std::vector<std::vector<std::int64_t>> of_site(sites);
  for (std::int64_t state = 0; state < std::ssize(shape.states); ++state)
    of_site[shape.states[state].site].push_back(state);
  std::map<std::int64_t, std::vector<std::int64_t>> groups;
  for (const std::vector<std::int64_t>& states : of_site) {
    TORCH_CHECK(!states.empty(), "the horizon-free path needs a state at every site");
    std::ranges::copy(states, std::back_inserter(groups[std::ssize(states)]));
  }
  return groups;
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
  const Tensor site_weights = complex_tensor(weights).view({-1, sites}).to(device);
  std::vector<Tensor> rows;
  std::vector<Tensor> columns;
  for (const auto& [memory, members] : states_by_memory(shape, problem.size())) {
    const Tensor states = ops::index_tensor(members).to(device);
    block_groups_.push_back(
        {memory, states, site_weights.index_select(1, chain_.state_site.index_select(0, states))});
    rows.push_back(states.view({-1, memory, 1}).expand({-1, -1, memory}).flatten());
    columns.push_back(states.view({-1, 1, memory}).expand({-1, memory, -1}).flatten());
  }
  probes_ = {complex_tensor(points).to(device), at::cat(rows), at::cat(columns)};
}

Tensor MeanPayoff::horizon_free_payoff(const Tensor& probability, const Tensor& wait,
                                       const Tensor& share) const {
  const Tensor entries = ops::resolvent(probability, wait, probes_, chain_);
  Tensor earned = at::zeros({share.size(0)}, share.options());
  std::int64_t first = 0;
  for (const auto& [memory, states, weights] : block_groups_) {
    const Tensor blocks = entries.narrow(2, first, states.size(0) * memory);
    first += blocks.size(2);
    // A site's block G of the resolvent counts all returns, so the first return alone is I - G⁻¹.
    const Tensor unreturned =
        memory == 1 ? blocks.reciprocal()
                    : std::get<0>(at::linalg_inv_ex(blocks.unflatten(2, {-1, memory, memory})))
                          .sum(4)
                          .flatten(2);
    earned = earned +
             (at::real(weights * (1 - unreturned)).sum(1) * share.index_select(1, states)).sum(1);
  }
  return earned;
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
  if (!block_groups_.empty()) earned = earned + horizon_free_payoff(probability, wait, share);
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
