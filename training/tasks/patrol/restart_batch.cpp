#include "training/tasks/patrol/restart_batch.h"

#include <ATen/ATen.h>

#include <algorithm>
#include <cmath>

#include "core/patrol/rounds.h"
#include "core/patrol/starts.h"
#include "core/run/parallel.h"
#include "core/service/cycle/sure_strategy.h"
#include "training/loop/adam.h"
#include "training/tasks/cycle/batch.h"
#include "training/tasks/cycle/strategy_axes.h"

namespace rondo::patrol {
namespace {

const std::string kBatchName = "patrol.batch";

std::string lineage_name(size_t number) { return kBatchName + ".lineage" + std::to_string(number); }

service::ServiceProblem with_only_candidates(service::ServiceProblem map,
                                             const StrategyLayout& layout) {
  for (int from = 0; from < map.size(); ++from) {
    for (int to = 0; to < map.size(); ++to) {
      if (!std::ranges::binary_search(layout.candidates[from], to))
        map.travel_times[map.pair(from, to)] = service::ServiceProblem::kNoMove;
    }
  }
  return map;
}

}  // namespace

RestartBatch::RestartBatch(const PatrolProblem& problem, const PatrolSettings& settings,
                           at::Device device)
    : problem_(problem),
      settings_(settings),
      device_(device),
      layout_(first_layout(problem, settings)),
      candidate_map_(with_only_candidates(problem.map, layout_)),
      paths_(candidate_map_) {}

const Objective& RestartBatch::objective() {
  if (!objective_) {
    objective_ = std::make_unique<Objective>(problem_, layout_, training_tick(problem_), at::kFloat,
                                             device_);
  }
  return *objective_;
}

Strategy RestartBatch::random_tour(double least_worth, Random random) const {
  return service::strategy_that_follows(draw_tour(problem_, paths_, least_worth, random));
}

bool RestartBatch::grow(const KnownStrategies& known, Random random) {
  if (settings_.memory) return false;
  const int level = state_.level + std::max(1, state_.level / 2);
  const std::vector<int> before = layout_.memory;
  const Strategy guide = level == 1 ? random_tour(0, random) : known.best.strategy;
  if (level <= kMostMemory && grow_memory(layout_, problem_, guide, level)) state_.level = level;
  if (layout_.memory == before) return false;
  objective_.reset();
  return true;
}

std::vector<double> RestartBatch::fresh_logits(int number, const KnownStrategies& known,
                                               Random& random) const {
  const Strategy& shape = objective_->space().shape();
  const auto around = [&](const Strategy& guide) {
    return logits_around(shape, guide, params_.fresh.leak, random);
  };
  // The first restart follows a tour of all targets, and the second nothing.
  if (number == 0) return around(random_tour(0, random.fork({0})));
  double draw = random.uniform();
  const auto drawn = [&](double share) {
    draw -= share;
    return draw < 0;
  };
  if (number == 1 || drawn(params_.from_nothing)) {
    std::vector<double> logits = objective_->space().random_logits(random);
    logits.resize(shape.moves.size());
    return logits;
  }
  if (state_.restarts_begun > 0 && drawn(params_.from_the_best)) return around(known.best.strategy);
  const double greatest = problem_.greatest_worth();
  if (known.round.take < greatest && drawn(params_.from_the_round))
    return around(known.round.strategy);
  // A target that is worth less than the intruder takes anyway may be left out.
  const double least_worth = random.uniform() * std::min(known.best.take, greatest);
  return around(random_tour(least_worth, random.fork({0})));
}

void RestartBatch::restart(int count, const KnownStrategies& known, StepContext& context) {
  lineages_.resize(count);
  // More memory is most likely to pay where the best strategy has it.
  if (grow(known, context.random.fork({-1})) && state_.restarts_begun > 0)
    lineages_.front() = {known.best};
  const Strategy& shape = objective().space().shape();
  std::vector<double> logits(count * shape.moves.size());
  std::vector<double> temperatures(count);
  parallel_for(count, [&](std::int64_t item) {
    Lineage& lineage = lineages_[item];
    Random random = context.random.fork({item});
    const bool refines = lineage.best.take < lineage.earlier_take * (1 - params_.least_gain);
    std::ranges::copy(
        refines ? logits_around(shape, lineage.best.strategy, params_.refining.leak, random)
                : fresh_logits(state_.restarts_begun + static_cast<int>(item), known, random),
        &logits[item * shape.moves.size()]);
    temperatures[item] = (refines ? params_.refining : params_.fresh).first_temperature;
    lineage = refines ? Lineage{lineage.best, lineage.best.take} : Lineage();
  });
  set_logits(logits);
  first_temperatures_ = ops::real_tensor(temperatures).to(device_);
  context.optimiser.forget(kBatchName);
  state_.restarts_begun += count;
  state_.step = 0;
}

void RestartBatch::set_logits(const std::vector<double>& logits) {
  const auto moves = static_cast<std::int64_t>(layout_.moves());
  service::expect_checkpoint_to_fit(std::ssize(logits) == std::ssize(lineages_) * moves);
  logits_ =
      ops::real_tensor(logits).view({std::ssize(lineages_), moves}).to(device_).requires_grad_();
}

at::Tensor RestartBatch::chances() {
  const double pruned = std::min(1.0, progress() / params_.pruning_share);
  return objective().space().pruned_chances(logits_, params_.least_ratio.at(pruned));
}

void RestartBatch::take_step(Adam& optimiser) {
  const at::Tensor temperatures =
      first_temperatures_.pow(1 - progress()) * std::pow(params_.last_temperature, progress());
  optimiser.minimise(objective().soft_take(chances(), temperatures).sum(), kBatchName, logits_,
                     progress());
}

void RestartBatch::rehearse(Adam& optimiser) {
  take_step(optimiser);
  ops::real_vector(logits_[0]);
}

std::vector<ScoredStrategy> RestartBatch::advance(StepContext& context, bool by_clock) {
  const double work = step_work(problem_, layout_) * static_cast<double>(lineages_.size());
  const auto steps = static_cast<int>(
      std::clamp<double>(params_.work_per_unit / work, 1, params_.most_steps_per_unit));
  const double affordable = params_.most_time_share * context.seconds_left / seconds_per_step_;
  const double stride =
      by_clock ? std::max(1.0, (settings_.steps - state_.step) / std::max(1.0, affordable)) : 1;
  const auto part = [&] { return static_cast<int>(progress() * params_.parts); };
  const int first_part = part();
  const Stopwatch watch;
  int taken = 0;
  for (; taken < steps && under_way(); ++taken) {
    take_step(context.optimiser);
    state_.step += stride;
  }
  seconds_per_step_ = watch.seconds() / taken;
  if (part() == first_part || part() < params_.first_scored_part) return {};
  return score();
}

std::vector<ScoredStrategy> RestartBatch::score() {
  const at::Tensor probability = chances().detach();
  const std::vector<Strategy> strategies =
      objective().space().strategies({probability, at::zeros_like(probability)});
  std::vector<ScoredStrategy> scored(strategies.size());
  parallel_for(std::ssize(scored), [&](std::int64_t item) {
    scored[item] = ScoredStrategy::of(problem_, strategies[item]);
    lineages_[item].best.challenge(scored[item]);
  });
  return scored;
}

double RestartBatch::restarts_done() const {
  return state_.restarts_begun - static_cast<double>(lineages_.size()) * (1 - progress());
}

void RestartBatch::save(Checkpoint& checkpoint) const {
  const auto numbers_in = [](const at::Tensor& tensor) {
    return tensor.defined() ? ops::real_vector(tensor) : std::vector<double>();
  };
  put_state(checkpoint, kBatchName, state_);
  checkpoint.put(kBatchName + ".memory", layout_.memory);
  checkpoint.put(kBatchName + ".logits", numbers_in(logits_));
  checkpoint.put(kBatchName + ".temperatures", numbers_in(first_temperatures_));
  for (size_t number = 0; number < lineages_.size(); ++number) {
    lineages_[number].best.save(checkpoint, lineage_name(number));
    checkpoint.put_number(lineage_name(number) + ".earlier_take", lineages_[number].earlier_take);
  }
}

void RestartBatch::add_learned(Learned& learned) const {
  if (lineages_.empty()) return;
  const service::StrategySpace space(problem_.map, layout_, at::kCPU);
  learned.push_back({"patrol",
                     {service::restart_axis(state_.restarts_begun, logits_.size(0)),
                      service::move_axis(problem_.map, space.shape())},
                     ops::real_vector(logits_)});
}

void RestartBatch::load(const Checkpoint& checkpoint) {
  state_ = get_state<State>(checkpoint, kBatchName);
  std::vector<int> memory = checkpoint.array<int>(kBatchName + ".memory");
  service::expect_checkpoint_to_fit(memory.size() == layout_.memory.size() &&
                                    std::ranges::min(memory) > 0);
  if (memory != layout_.memory) objective_.reset();
  layout_.memory = std::move(memory);
  const std::vector<double> temperatures = checkpoint.array<double>(kBatchName + ".temperatures");
  first_temperatures_ = ops::real_tensor(temperatures).to(device_);
  lineages_.clear();
  for (size_t number = 0; number < temperatures.size(); ++number) {
    lineages_.push_back({ScoredStrategy::load(checkpoint, lineage_name(number)),
                         checkpoint.number<double>(lineage_name(number) + ".earlier_take")});
  }
  set_logits(checkpoint.array<double>(kBatchName + ".logits"));
}

}  // namespace rondo::patrol
