#include "training/tasks/cycle/gradient_stage.h"

#include <ATen/ATen.h>

#include <algorithm>
#include <cmath>

#include "core/io/errors.h"
#include "core/run/parallel.h"
#include "core/service/cycle/sampling.h"
#include "core/service/cycle/sure_strategy.h"
#include "training/loop/adam.h"
#include "training/tasks/cycle/batch.h"
#include "training/tasks/cycle/strategy_axes.h"

namespace rondo::service {

GradientStage::GradientStage(const ServiceProblem& problem, const ServiceSettings& settings,
                             at::Device device, std::string name)
    : problem_(problem),
      settings_(settings),
      device_(device),
      name_(std::move(name)),
      chooses_memory_(!settings.memory && is_sparse(problem)) {
  set_layout(StrategyLayout::uniform(problem, settings));
}

void GradientStage::set_layout(StrategyLayout layout) {
  objective_ = std::make_unique<Objective>(problem_, settings_, layout, at::kFloat, device_);
  layout_ = std::move(layout);
}

void GradientStage::start_from(Strategy earlier) {
  if (earlier.moves.empty()) return;
  earlier_ = std::move(earlier);
  StrategyLayout layout = layout_;
  layout.admit_moves_of(earlier_);
  if (layout.candidates != layout_.candidates) set_layout(std::move(layout));
}

void GradientStage::grow_memory(const Schedule& cycle) {
  if (settings_.memory) return;
  StrategyLayout layout = layout_;
  layout.grow_towards(memory_of(earlier_, problem_.size()));
  if (chooses_memory_) layout.grow_towards(wanted_memory(layout, cycle));
  // What the config did not ask for must not end the run, so past the memory limit nothing changes.
  if (layout.memory != layout_.memory) Faults().attempt([&] { set_layout(std::move(layout)); });
}

void GradientStage::set_logits(const std::vector<double>& logits) {
  const auto moves = std::ssize(objective_->space().shape().moves);
  expect_checkpoint_to_fit(std::ssize(logits) % (2 * moves) == 0);
  logits_ = ops::real_tensor(logits)
                .view({std::ssize(logits) / (2 * moves), 2, moves})
                .to(device_)
                .requires_grad_();
}

std::vector<double> GradientStage::start_logits(bool from_earlier, const Schedule& guide,
                                                Random random) const {
  const StrategySpace& space = objective_->space();
  if (from_earlier) return space.logits_like(earlier_, params_.leak_from_a_strategy, random);
  if (!guide.empty()) {
    if (!chooses_memory_) return space.logits_near(guide, random);
    return space.logits_like(strategy_that_follows(guide), params_.leak_from_a_schedule, random);
  }
  std::vector<double> logits = space.random_logits(random);
  if (settings_.even_start)
    std::ranges::for_each(logits, [&](double& logit) { logit /= params_.even_start_damping; });
  return logits;
}

void GradientStage::restart(int count, const Schedule& guide, StepContext& context) {
  const bool from_earlier = state_.restarts_begun == 0 && !earlier_.moves.empty();
  // The earlier strategy may have more memory than training can afford, so it is sampled as it is.
  if (from_earlier && has_no_dead_end(earlier_))
    sampled_.challenge(problem_, sample(earlier_, context.random.fork({0, 2})));
  // With no search to guide it, a strategy with memory builds on its own best cycle.
  const Schedule& cycle = guide.empty() && chooses_memory_ ? sampled_.solution : guide;
  grow_memory(cycle);
  const size_t size = 2 * objective_->space().shape().moves.size();
  std::vector<double> logits(count * size);
  parallel_for(count, [&](std::int64_t item) {
    std::ranges::copy(
        start_logits(from_earlier && item == 0, item == count - 1 ? cycle : Schedule(),
                     context.random.fork({item, 0})),
        &logits[item * size]);
  });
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

bool GradientStage::improves(double value) const {
  return std::isfinite(value) && value > training_value_;
}

StrategyStep GradientStage::step(StepContext& context) {
  const StrategySpace::Chances chances = objective_->space().chances(logits_);
  const at::Tensor values = (*objective_)(chances);
  context.optimiser.minimise(-values.sum(), name_, logits_,
                             static_cast<double>(state_.step) / settings_.steps);
  ++state_.step;
  context.overlap.while_busy(device_);

  const std::vector<double> strategy_values = ops::real_vector(values);
  const std::vector<std::int64_t> items =
      strategies_to_sample(strategy_values, settings_, !under_way());
  const std::vector<Strategy> strategies = objective_->space().strategies(
      {rows_of(chances.probability, items), rows_of(chances.wait, items)});
  for (size_t at = 0; at < items.size(); ++at) {
    if (!improves(strategy_values[items[at]])) continue;
    training_value_ = strategy_values[items[at]];
    strategy_ = strategies[at];
  }
  std::vector<CycleIncumbent> cycles(strategy_values.size());
  parallel_for(std::ssize(items), [&](std::int64_t at) {
    cycles[items[at]] = sample(strategies[at], context.random.fork({items[at], 1}));
  });
  std::vector<double> cycle_values;
  for (const CycleIncumbent& cycle : cycles) {
    sampled_.challenge(problem_, cycle);
    cycle_values.push_back(cycle.score.value);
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
  checkpoint.put(name_ + ".memory", layout_.memory);
  put_state(checkpoint, name_, state_);
}

void GradientStage::add_learned(Learned& learned) const {
  if (!logits_.defined() || logits_.size(0) == 0) return;
  learned.push_back({name_,
                     {restart_axis(state_.restarts_begun, logits_.size(0)),
                      {"part", 2, {{"part", std::vector<std::string>{"move", "wait"}}}},
                      move_axis(problem_, objective_->space().shape())},
                     ops::real_vector(logits_)});
}

void GradientStage::offer(Checkpoint& finds) const {
  finds.put_number(name_ + ".training_value", training_value_);
  put_strategy(finds, name_ + ".strategy", strategy_);
  put_schedule(finds, name_ + ".sampled", sampled_.solution);
}

void GradientStage::take(const Checkpoint& finds) {
  if (const auto value = finds.number<double>(name_ + ".training_value"); improves(value)) {
    training_value_ = value;
    strategy_ = get_strategy(finds, name_ + ".strategy");
  }
  sampled_.challenge(problem_, get_schedule(finds, name_ + ".sampled"));
}

void GradientStage::load(const Checkpoint& checkpoint) {
  // Formats 1 and 2 have the same memory at every site, and do not store it.
  std::vector<int> memory = checkpoint.has(name_ + ".memory")
                                ? checkpoint.array<int>(name_ + ".memory")
                                : std::vector(problem_.size(), settings_.memory.value_or(1));
  expect_checkpoint_to_fit(memory.size() == layout_.memory.size() && std::ranges::min(memory) > 0);
  if (memory != layout_.memory) set_layout({layout_.candidates, std::move(memory)});
  set_logits(checkpoint.array<double>(name_ + ".logits"));
  state_ = get_state<State>(checkpoint, name_);
  training_value_ = checkpoint.number<double>(name_ + ".training_value");
  strategy_ = get_strategy(checkpoint, name_ + ".strategy");
  sampled_ = get_incumbent(checkpoint, name_ + ".sampled", problem_);
}

}  // namespace rondo::service
