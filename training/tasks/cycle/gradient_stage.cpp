#include "training/tasks/cycle/gradient_stage.h"

#include <ATen/ATen.h>

#include <algorithm>

#include "core/io/errors.h"
#include "core/run/parallel.h"
#include "core/service/cycle/sampling.h"

namespace rondo::service {

GradientStage::GradientStage(const ServiceProblem& problem, const ServiceSettings& settings,
                             at::Device device, std::string name)
    : problem_(problem),
      settings_(settings),
      device_(device),
      name_(std::move(name)),
      objective_(problem, settings, at::kFloat, device) {}

void GradientStage::set_logits(const std::vector<double>& logits) {
  const auto moves = std::ssize(objective_.space().shape().moves);
  if (std::ssize(logits) % (2 * moves) != 0) {
    throw InputError(
        "the checkpoint does not fit the run's stored inputs; were they edited? Train afresh");
  }
  logits_ = ops::real_tensor(logits)
                .view({std::ssize(logits) / (2 * moves), 2, moves})
                .to(device_)
                .requires_grad_();
}

void GradientStage::restart(int count, const Schedule& guide, StepContext& context) {
  std::vector<double> logits;
  for (int item = 0; item < count; ++item) {
    Random random = context.random.fork({item, 0});
    const bool guided = item == count - 1 && !guide.empty();
    std::vector<double> own = guided ? objective_.space().logits_near(guide, random)
                                     : objective_.space().random_logits(random);
    if (settings_.even_start && !guided)
      std::ranges::for_each(own, [&](double& logit) { logit /= params_.even_start_damping; });
    logits.insert(logits.end(), own.begin(), own.end());
  }
  set_logits(logits);
  context.optimiser.forget(name_);
  state_.restarts_begun += count;
  state_.step = 0;
}

CycleIncumbent GradientStage::sample(const Strategy& strategy, Random random) const {
  const SamplingParams& params = params_.sampling;
  const int longest = settings_.longest_cycle.value_or(
      std::max(params.papers_longest_cycle, params.stops_per_site * problem_.size()));
  const int budget = settings_.search.enabled ? params.budget_with_search : params.budget_alone;
  const int usual =
      std::max(params.fewest_cycles * longest,
               std::min(budget / longest, params.most_moves_per_site * problem_.size()));
  const SampledRoute route = sample_route(strategy, settings_.route_moves.value_or(usual), random);
  const bool uncapped = settings_.route_moves ||
                        (!settings_.search.enabled && longest <= params.papers_longest_cycle);
  const double most_work =
      uncapped ? std::numeric_limits<double>::infinity() : params.most_work * budget;
  CycleIncumbent cycle;
  cycle.challenge(problem_, best_cycle_in(problem_, route, longest, most_work));
  return cycle;
}

StrategyStep GradientStage::step(StepContext& context) {
  const StrategySpace::Chances chances = objective_.space().chances(logits_);
  const at::Tensor values = objective_(chances);
  // Routes are sampled before anything changes, so that a step can be abandoned and tried again.
  const std::vector<double> strategy_values = ops::real_vector(values);
  const std::vector<Strategy> strategies = objective_.space().strategies(chances);
  std::vector<CycleIncumbent> cycles(strategies.size());
  parallel_for(std::ssize(strategies), [&](std::int64_t item) {
    cycles[item] = sample(strategies[item], context.random.fork({item, 1}));
  });
  context.optimiser.minimise(-values.sum(), name_, logits_,
                             static_cast<double>(state_.step) / settings_.steps);
  ++state_.step;

  std::vector<double> cycle_values;
  for (size_t item = 0; item < strategies.size(); ++item) {
    if (strategy_values[item] > training_value_) {
      training_value_ = strategy_values[item];
      strategy_ = strategies[item];
    }
    sampled_.challenge(problem_, cycles[item]);
    cycle_values.push_back(cycles[item].score.value);
  }
  return {.first_restart = state_.restarts_begun - logits_.size(0),
          .step = state_.step,
          .strategy_values = strategy_values,
          .cycle_values = std::move(cycle_values)};
}

double GradientStage::restarts_done() const {
  if (!under_way()) return state_.restarts_begun;
  return state_.restarts_begun - static_cast<double>(logits_.size(0)) *
                                     (1 - static_cast<double>(state_.step) / settings_.steps);
}

void GradientStage::save(Checkpoint& checkpoint) const {
  checkpoint.put(name_ + ".logits",
                 logits_.defined() ? ops::real_vector(logits_) : std::vector<double>());
  put_state(checkpoint, name_, state_);
}

void GradientStage::offer(Checkpoint& finds) const {
  finds.put_number(name_ + ".training_value", training_value_);
  put_strategy(finds, name_ + ".strategy", strategy_);
  put_schedule(finds, name_ + ".sampled", sampled_.solution);
}

void GradientStage::take(const Checkpoint& finds) {
  if (const auto value = finds.number<double>(name_ + ".training_value"); value > training_value_) {
    training_value_ = value;
    strategy_ = get_strategy(finds, name_ + ".strategy");
  }
  sampled_.challenge(problem_, get_schedule(finds, name_ + ".sampled"));
}

void GradientStage::load(const Checkpoint& checkpoint) {
  set_logits(checkpoint.array<double>(name_ + ".logits"));
  state_ = get_state<State>(checkpoint, name_);
  training_value_ = checkpoint.number<double>(name_ + ".training_value");
  strategy_ = get_strategy(checkpoint, name_ + ".strategy");
  sampled_ = get_incumbent(checkpoint, name_ + ".sampled", problem_);
}

}  // namespace rondo::service
