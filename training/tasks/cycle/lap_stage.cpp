#include "training/tasks/cycle/lap_stage.h"

#include <ATen/ATen.h>

#include <algorithm>
#include <cmath>

#include "autograd_ops/chain.h"
#include "autograd_ops/workspace.h"
#include "core/run/parallel.h"
#include "core/service/cycle/mending.h"
#include "core/service/cycle/sure_strategy.h"
#include "core/service/model/max_gap.h"
#include "training/loop/adam.h"
#include "training/tasks/cycle/batch.h"
#include "training/tasks/cycle/strategy_axes.h"

namespace rondo::service {
namespace {

constexpr std::int64_t kParameterRows = LapObjective::kMostPatterns + 1;

/// It falls from 1 to 0 as the progress comes up to `end`.
double fading(double progress, double end) { return std::max(0.0, 1 - progress / end); }

/// Each site takes the pattern at which its running sum of chances passes a draw, or its likeliest
/// if there is nothing to draw from. `chances` is [patterns, wanted sites].
LapPlan plan_from(const CycleSearchData& data, const LapLayout& layout, const float* chances,
                  Random* random) {
  const std::vector<LapPattern> patterns = lap_patterns(layout.laps);
  const size_t sites = data.wanted.size();
  LapPlan plan{layout.laps, layout.order, std::vector<LapPattern>(data.problem.size())};
  for (size_t at = 0; at < sites; ++at) {
    const auto chance = [&](size_t pattern) { return chances[pattern * sites + at]; };
    size_t chosen = 0;
    if (random == nullptr) {
      for (size_t pattern = 1; pattern < patterns.size(); ++pattern)
        chosen = chance(pattern) > chance(chosen) ? pattern : chosen;
    } else {
      for (double draw = random->uniform(); chosen + 1 < patterns.size() && draw >= chance(chosen);
           ++chosen)
        draw -= chance(chosen);
    }
    plan.patterns[data.wanted[at]] = patterns[chosen];
  }
  return plan;
}

/// The most that visits can add to the value. The weights of the loss are shares of this.
double earnings(const CycleSearchData& data) {
  constexpr double kLeastShare = 1e-3;
  return std::max(data.bound.value - neglect_of_unlimited_sites(data.problem),
                  kLeastShare * data.earning_rate);
}

CycleIncumbent cycle_of(const CycleSearchData& data, const LapPlan& plan) {
  CycleIncumbent cycle;
  if (const Schedule schedule = schedule_of(data.paths, plan); !schedule.empty())
    cycle.challenge(data.problem, with_max_gaps_mended(data.problem, data.paths, schedule));
  return cycle;
}

}  // namespace

LapStage::LapStage(const CycleSearchData& data, const ServiceSettings& settings, at::Device device,
                   std::string name)
    : data_(data),
      settings_(settings),
      device_(device),
      name_(std::move(name)),
      earnings_(earnings(data)) {
  const double affordable = settings.memory_limit_gb * 1e9 /
                            (params_.bytes_for_a_site * static_cast<double>(data.wanted.size()));
  const auto count = static_cast<int>(std::min<double>(settings.batch_size(), affordable));
  if (count > params_.starts.most_strategies)
    params_.starts.fewest_strategies = params_.starts.most_strategies = count;
}

int LapStage::steps() const {
  return static_cast<int>(std::min<std::int64_t>(
      std::int64_t{params_.steps_factor} * settings_.steps, std::numeric_limits<int>::max()));
}

double LapStage::batches_done() const {
  return state_.batches_begun - (under_way() ? 1 - static_cast<double>(state_.step) / steps() : 0);
}

void LapStage::set_parameters(const std::vector<double>& parameters) {
  const std::array shape{std::ssize(layouts_), kParameterRows, std::ssize(data_.wanted)};
  expect_checkpoint_to_fit(std::ssize(parameters) == shape[0] * shape[1] * shape[2]);
  parameters_ = ops::real_tensor(parameters).view(shape).to(device_, at::kFloat).requires_grad_();
  held_near_ = ops::real_tensor(periods_).to(device_, at::kFloat);
  objective_.reset();
}

void LapStage::restart(const LapPlan& guide, StepContext& context) {
  std::vector<LapStart> starts = draw_lap_starts(data_, guide.empty() ? plan_ : guide,
                                                 params_.starts, context.random.fork({0}));
  layouts_.clear();
  periods_.clear();
  std::vector<double> parameters;
  for (LapStart& start : starts) {
    layouts_.push_back(std::move(start.layout));
    periods_.push_back(start.period);
    for (const double logit : start.logits) parameters.push_back(logit / params_.logit_scale);
    parameters.resize(parameters.size() + data_.wanted.size(),
                      std::log(params_.starts.first_wait) / params_.wait_scale);
  }
  set_parameters(parameters);
  context.optimiser.forget(name_);
  ++state_.batches_begun;
  state_.step = 0;
}

const LapObjective& LapStage::objective() {
  if (!rates_)
    rates_.emplace(data_.problem, data_.wanted, static_cast<double>(data_.longest_period), device_);
  if (!objective_) objective_.emplace(data_, *rates_, layouts_, device_);
  return *objective_;
}

LapObjective::Estimate LapStage::step(StepContext& context) {
  const LapObjective& mean_payoff = objective();
  // The chances of the patterns that have lost fade into denormal numbers.
  const ops::FlushDenormals flush;
  const LapLossParams& loss = params_.loss;
  const double progress = static_cast<double>(state_.step) / steps();
  const std::vector<at::Tensor> parts =
      parameters_.split_with_sizes({LapObjective::kMostPatterns, 1}, 1);
  LapObjective::Estimate estimate =
      mean_payoff(params_.logit_scale * parts[0],
                  params_.wait_scale * parts[1].select(2, 0).squeeze(1), loss.blur.at(progress));
  const at::Tensor shaping = loss.entropy * fading(progress, loss.entropy_ends) * estimate.entropy -
                             loss.period * fading(progress, loss.period_ends) *
                                 (estimate.period / held_near_).log().square() -
                             loss.unevenness * estimate.unevenness;
  context.optimiser.minimise(-(estimate.value / earnings_ + shaping).sum(), name_, parameters_,
                             progress);
  ++state_.step;
  return estimate;
}

std::vector<double> LapStage::cut_cycles(const LapObjective::Estimate& estimate,
                                         const std::vector<std::int64_t>& items,
                                         const Random& random) {
  const at::Tensor chances = rows_of(estimate.chances, items).cpu().contiguous();
  const std::vector<double> periods = ops::real_vector(estimate.period);
  std::vector<LapPlan> plans(layouts_.size());
  std::vector<CycleIncumbent> cycles(layouts_.size());
  parallel_for(std::ssize(items), [&](std::int64_t at) {
    const std::int64_t item = items[at];
    Random own = random.fork({item});
    for (Random* draws : {static_cast<Random*>(nullptr), &own}) {
      LapPlan plan = plan_from(data_, layouts_[item],
                               chances.data_ptr<float>() + at * chances.stride(0), draws);
      const double learned = std::min(periods[item], static_cast<double>(data_.longest_period));
      for (const Time period : {Time{0}, std::isfinite(learned) ? static_cast<Time>(learned) : 0}) {
        plan.period = period;
        if (cycles[item].challenge(data_.problem, cycle_of(data_, plan))) plans[item] = plan;
      }
    }
  });
  std::vector<double> values;
  for (size_t item = 0; item < plans.size(); ++item) {
    challenge(plans[item], cycles[item]);
    values.push_back(cycles[item].score.value);
  }
  return values;
}

void LapStage::challenge(const LapPlan& plan, const CycleIncumbent& cycle) {
  if (cycle.solution.empty() || !sampled_.challenge(data_.problem, cycle)) return;
  plan_ = plan;
  Schedule without_waits = cycle.solution;
  for (Stop& stop : without_waits) stop.wait = 0;
  strategy_ = strategy_that_follows(without_waits);
  strategy_value_ = score(data_.problem, without_waits).value;
}

LapStep LapStage::advance(const LapPlan& guide, StepContext& context) {
  if (!under_way()) restart(guide, context);
  const int count = std::clamp(params_.sites_in_a_unit / static_cast<int>(data_.wanted.size()), 1,
                               params_.most_steps_in_a_unit);
  LapObjective::Estimate estimate = step(context);
  for (int taken = 1; taken < count && under_way(); ++taken) estimate = step(context);
  context.overlap.while_busy(device_);
  std::vector<double> estimates = ops::real_vector(estimate.value);
  std::vector<double> cycle_values = cut_cycles(
      estimate, strategies_to_sample(estimates, settings_, !under_way()), context.random.fork({1}));
  return {.batch = state_.batches_begun - 1,
          .step = state_.step,
          .estimates = std::move(estimates),
          .cycle_values = std::move(cycle_values)};
}

void LapStage::save(Checkpoint& checkpoint) const {
  std::vector<int> laps;
  std::vector<std::vector<int>> orders;
  for (const LapLayout& layout : layouts_) {
    laps.push_back(layout.laps);
    orders.push_back(layout.order);
  }
  checkpoint.put(name_ + ".laps", laps);
  checkpoint.put_lists(name_ + ".orders", orders);
  checkpoint.put(name_ + ".periods", periods_);
  checkpoint.put(name_ + ".parameters",
                 parameters_.defined() ? ops::real_vector(parameters_) : std::vector<double>());
  put_state(checkpoint, name_, state_);
}

void LapStage::add_learned(Learned& learned) const {
  if (layouts_.empty()) return;
  std::vector<double> waits;
  for (std::int64_t item = 0; item < std::ssize(layouts_); ++item) {
    const at::Tensor own = parameters_.detach()[item].cpu();
    Axis patterns = pattern_axis(layouts_[item].laps);
    const at::Tensor logits = params_.logit_scale * own.slice(0, 0, patterns.size);
    for (std::int64_t at = 0; at < std::ssize(data_.wanted); ++at) {
      // Pattern 0 is never to visit.
      if (data_.problem.sites[data_.wanted[at]].required)
        logits.accessor<float, 2>()[0][at] = -std::numeric_limits<float>::infinity();
    }
    learned.push_back(
        {name_ + '.' + std::to_string(item),
         {site_axis(data_.problem, data_.wanted, layouts_[item].order), std::move(patterns)},
         ops::real_vector(logits.t().contiguous())});
    waits.push_back(params_.wait_scale * own.accessor<float, 2>()[LapObjective::kMostPatterns][0]);
  }
  learned.push_back({name_ + ".wait", {{"strategy", std::ssize(waits)}}, waits});
}

void LapStage::offer(Checkpoint& finds) const { put_lap_plan(finds, name_ + ".plan", plan_); }

void LapStage::take(const Checkpoint& finds) {
  const LapPlan plan = get_lap_plan(finds, name_ + ".plan");
  challenge(plan, cycle_of(data_, plan));
}

void LapStage::load(const Checkpoint& checkpoint) {
  const std::vector<int> laps = checkpoint.array<int>(name_ + ".laps");
  const std::vector<std::vector<int>> orders = checkpoint.lists(name_ + ".orders");
  layouts_.clear();
  for (size_t item = 0; item < laps.size(); ++item)
    layouts_.push_back({laps[item], orders.at(item)});
  periods_ = checkpoint.array<double>(name_ + ".periods");
  set_parameters(checkpoint.array<double>(name_ + ".parameters"));
  state_ = get_state<State>(checkpoint, name_);
  plan_ = {};
  sampled_ = {};
  strategy_ = {};
  strategy_value_ = -std::numeric_limits<double>::infinity();
  take(checkpoint);
}

}  // namespace rondo::service
