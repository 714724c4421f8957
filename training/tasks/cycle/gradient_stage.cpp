#include "training/tasks/cycle/gradient_stage.h"

#include <ATen/ATen.h>

#include <nlohmann/json.hpp>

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
    // A little noise stays, to tell memory states apart.
    if (settings_.even_start && !guided)
      std::ranges::for_each(own, [](double& logit) { logit /= 100; });
    logits.insert(logits.end(), own.begin(), own.end());
  }
  set_logits(logits);
  context.optimiser.forget(name_);
  restarts_begun_ += count;
  step_ = 0;
}

Champion GradientStage::sample(const Strategy& strategy, Random random) const {
  // The paper's sizes, less when a search follows or when cycles are long.
  constexpr int kPapersLongestCycle = 300;
  const int longest =
      settings_.longest_cycle.value_or(std::max(kPapersLongestCycle, 2 * problem_.size()));
  const int budget = settings_.search.enabled ? 3'000'000 : 30'000'000;
  const int usual = std::max(2 * longest, std::min(budget / longest, 2000 * problem_.size()));
  const SampledRoute route = sample_route(strategy, settings_.route_moves.value_or(usual), random);
  // A route that comes back often has so many cycles that pricing them all would dwarf the step.
  constexpr double kWorkForEachBudgetedMove = 3;
  const bool uncapped =
      settings_.route_moves || (!settings_.search.enabled && longest <= kPapersLongestCycle);
  const double most_work =
      uncapped ? std::numeric_limits<double>::infinity() : kWorkForEachBudgetedMove * budget;
  Champion cycle;
  cycle.challenge(problem_, best_cycle_in(problem_, route, longest, most_work));
  return cycle;
}

Json GradientStage::step(StepContext& context) {
  const StrategySpace::Chances chances = objective_.space().chances(logits_);
  const at::Tensor values = objective_(chances);
  // Routes are sampled before anything changes, so that a step can be abandoned and tried again.
  const std::vector<double> strategy_values = ops::real_vector(values);
  const std::vector<Strategy> strategies = objective_.space().strategies(chances);
  std::vector<Champion> cycles(strategies.size());
  parallel_for(std::ssize(strategies), [&](std::int64_t item) {
    cycles[item] = sample(strategies[item], context.random.fork({item, 1}));
  });
  context.optimiser.minimise(-values.sum(), name_, logits_,
                             static_cast<double>(step_) / settings_.steps);
  ++step_;

  std::vector<double> cycle_values;
  for (size_t item = 0; item < strategies.size(); ++item) {
    if (strategy_values[item] > training_value_) {
      training_value_ = strategy_values[item];
      strategy_ = strategies[item];
    }
    sampled_.challenge(cycles[item].schedule, cycles[item].score);
    cycle_values.push_back(cycles[item].score.value);
  }
  return {{"stage", "gradient"},
          {"first_restart", restarts_begun_ - logits_.size(0)},
          {"step", step_},
          {"strategy_values", strategy_values},
          {"cycle_values", cycle_values}};
}

double GradientStage::restarts_done() const {
  if (!under_way()) return restarts_begun_;
  return restarts_begun_ -
         static_cast<double>(logits_.size(0)) * (1 - static_cast<double>(step_) / settings_.steps);
}

void GradientStage::save(Checkpoint& checkpoint) const {
  checkpoint.put(name_ + ".logits",
                 logits_.defined() ? ops::real_vector(logits_) : std::vector<double>());
  checkpoint.put(name_ + ".position", std::vector{restarts_begun_, step_});
}

void GradientStage::offer(Checkpoint& finds) const {
  finds.put_number(name_ + ".training_value", training_value_);
  put_strategy(finds, name_ + ".strategy", strategy_);
  put_schedule(finds, name_ + ".sampled", sampled_.schedule);
}

void GradientStage::take(const Checkpoint& finds) {
  if (const auto value = finds.number<double>(name_ + ".training_value"); value > training_value_) {
    training_value_ = value;
    strategy_ = get_strategy(finds, name_ + ".strategy");
  }
  const Champion cycle = get_champion(finds, name_ + ".sampled", problem_);
  if (!cycle.schedule.empty()) sampled_.challenge(cycle.schedule, cycle.score);
}

void GradientStage::load(const Checkpoint& checkpoint) {
  set_logits(checkpoint.array<double>(name_ + ".logits"));
  const auto position = checkpoint.array<int>(name_ + ".position");
  restarts_begun_ = position.at(0);
  step_ = position.at(1);
  training_value_ = checkpoint.number<double>(name_ + ".training_value");
  strategy_ = get_strategy(checkpoint, name_ + ".strategy");
  sampled_ = get_champion(checkpoint, name_ + ".sampled", problem_);
}

}  // namespace rondo::service
