#include "training/tasks/repair/learner.h"

#include <ATen/ATen.h>

#include "autograd_ops/chain.h"
#include "core/graph/counting.h"
#include "core/run/parallel.h"
#include "training/loop/adam.h"
#include "training/tasks/repair/objective.h"

namespace rondo::repair {
namespace {

/// The rows of each minibatch, over all epochs. A team's members have different numbers of rows,
/// and must take the same number of steps.
std::vector<at::Tensor> minibatches(size_t rows, const PpoSettings& settings, StepContext& context,
                                    at::Device device) {
  size_t fewest = rows;
  for (const std::string& theirs : context.team.all_gather(std::to_string(rows)))
    fewest = std::min<size_t>(fewest, std::stoull(theirs));
  std::vector<at::Tensor> batches;
  std::vector<std::int64_t> order = numbers_below(static_cast<std::int64_t>(rows));
  for (int epoch = 0; epoch < settings.epochs && fewest > 1; ++epoch) {
    context.random.shuffle(order);
    const auto count = static_cast<std::int64_t>((fewest - 1) / settings.minibatch + 1);
    std::ranges::copy(at::tensor(order).to(device).tensor_split(count),
                      std::back_inserter(batches));
  }
  return batches;
}

}  // namespace

Learner::Learner(std::string name, Observer::Shape shape, NetworkSize size, Random random,
                 at::Device device)
    : name_(std::move(name)),
      shape_(shape),
      device_(device),
      latest_(shape, size, random, device),
      best_(shape, size, random, at::kCPU) {}

UpdateMetrics Learner::update(const std::vector<Exercise>& exercises, const PpoSettings& settings,
                              StepContext& context, double progress) {
  std::vector<Experience> parts(exercises.size());
  const double work = settings.rollout / static_cast<double>(exercises.size());
  parallel_for(std::ssize(exercises), [&](std::int64_t job) {
    parts[job] =
        roll_out(latest_, exercises[job], trials_within(exercises[job].observer->fleet(), work, 1),
                 settings, context.random.fork({job}));
  });
  Experience experience;
  std::int64_t steps = 0;
  for (size_t job = 0; job < parts.size(); ++job) {
    if (exercises[job].observer == exercises.front().observer) steps += parts[job].steps;
    experience.append(std::exchange(parts[job], {}));
  }
  steps_ += std::llround(context.team.sum(static_cast<double>(steps)));
  UpdateMetrics metrics{.stage = name_, .update = ++updates_, .simulated_steps = steps_};
  improve_actor(experience, settings, context, progress, metrics);
  metrics.explained_variance = improve_critic(experience, settings, context, progress);
  return metrics;
}

void Learner::improve_actor(const Experience& experience, const PpoSettings& settings,
                            StepContext& context, double progress, UpdateMetrics& metrics) {
  const at::Tensor rows = float_rows(experience.rows, shape_.row, device_);
  const at::Tensor priors = float_rows(experience.priors, shape_.outputs, device_);
  const Decisions all{float_rows(experience.logits, shape_.outputs, device_),
                      float_rows(experience.verdicts, shape_.outputs, device_),
                      float_rows(experience.advantages, 1, device_).flatten()};
  Surrogate last;
  for (const at::Tensor& batch :
       minibatches(experience.advantages.size(), settings, context, device_)) {
    check_cutoff();
    const auto of = [&](const at::Tensor& values) { return values.index_select(0, batch); };
    last = clipped_objective(latest_.actor(of(rows)) + of(priors),
                             {of(all.logits), of(all.verdicts), of(all.advantages)},
                             settings.clip_range);
    context.optimiser.minimise(-last.gain - settings.entropy * last.entropy, name_ + ".actor",
                               latest_.actor.weights(), progress);
  }
  if (!last.gain.defined()) return;
  latest_.actor.publish();
  const std::vector<double> figures =
      ops::real_vector(at::stack({last.entropy, last.divergence, last.clipped}));
  metrics.entropy = figures[0];
  metrics.kl = figures[1];
  metrics.clipped = figures[2];
}

double Learner::improve_critic(const Experience& experience, const PpoSettings& settings,
                               StepContext& context, double progress) {
  const at::Tensor summaries = float_rows(experience.summaries, shape_.summary, device_);
  const at::Tensor targets = float_rows(experience.targets, 1, device_);
  at::Tensor loss;
  for (const at::Tensor& batch :
       minibatches(experience.targets.size(), settings, context, device_)) {
    check_cutoff();
    const at::Tensor forecasts = latest_.critic(summaries.index_select(0, batch));
    loss = (forecasts - targets.index_select(0, batch)).square().mean();
    context.optimiser.minimise(loss, name_ + ".critic", latest_.critic.weights(), progress);
  }
  if (!loss.defined()) return 0;
  latest_.critic.publish();
  const std::vector<double> errors = ops::real_vector(at::stack({loss, targets.var()}));
  return 1 - errors[0] / (errors[1] + 1e-12);
}

void Learner::rehearse(const PpoSettings& settings, StepContext& context) {
  constexpr std::int64_t kMinibatches = 4;
  const auto rows = [&](std::int64_t width) {
    return std::vector<float>(kMinibatches * settings.minibatch * width, 1);
  };
  const Experience experience{.rows = rows(shape_.row),
                              .priors = rows(shape_.outputs),
                              .logits = rows(shape_.outputs),
                              .verdicts = rows(shape_.outputs),
                              .advantages = rows(1),
                              .summaries = rows(shape_.summary),
                              .targets = rows(1)};
  UpdateMetrics metrics;
  improve_actor(experience, settings, context, 0, metrics);
  improve_critic(experience, settings, context, 0);
}

void Learner::grade(const Survival& survival, double risk_aversion) {
  // Caution shaped the start. No later version may fall below the mean that has been reached.
  constexpr double kRounding = 1e-4;
  if (survival.merit(risk_aversion) <= best_merit_ || survival.mean() < best_survival_ - kRounding)
    return;
  best_merit_ = survival.merit(risk_aversion);
  best_survival_ = survival.mean();
  best_update_ = updates_;
  best_.actor.restore(latest_.actor.stored());
  best_.critic.restore(latest_.critic.stored());
}

void Learner::start_from(const Checkpoint& checkpoint, const std::string& name) {
  latest_.load(checkpoint, name);
}

TrainingSummary Learner::report() const {
  return {.updates = updates_, .best_update = best_update_, .simulated_steps = steps_};
}

void Learner::save(Checkpoint& checkpoint) const {
  latest_.save(checkpoint, name_ + ".latest");
  best_.save(checkpoint, name_ + ".best");
  checkpoint.put(name_ + ".grades", std::vector{best_merit_, best_survival_});
  checkpoint.put(name_ + ".counts", std::vector{updates_, best_update_, steps_});
}

void Learner::load(const Checkpoint& checkpoint) {
  latest_.load(checkpoint, name_ + ".latest");
  best_.load(checkpoint, name_ + ".best");
  const auto grades = checkpoint.array<double>(name_ + ".grades");
  best_merit_ = grades.at(0);
  best_survival_ = grades.at(1);
  const auto counts = checkpoint.array<std::int64_t>(name_ + ".counts");
  updates_ = counts.at(0);
  best_update_ = counts.at(1);
  steps_ = counts.at(2);
}

}  // namespace rondo::repair
