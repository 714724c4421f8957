#include "training/tasks/repair/learner.h"

#include <ATen/ATen.h>

#include "autograd_ops/chain.h"
#include "autograd_ops/surrogate/surrogate.h"
#include "core/run/parallel.h"
#include "training/loop/adam.h"

namespace rondo::repair {
namespace {

/// The records of one kind in all of an update's rollouts.
class Records {
 public:
  Records(const std::vector<Experience>& parts, std::vector<float> Experience::* kind,
          std::vector<std::int64_t> fields)
      : fields_(std::move(fields)), width_(c10::sum_integers(fields_)) {
    for (const Experience& part : parts) {
      for (size_t at = 0; at < (part.*kind).size(); at += width_)
        starts_.push_back(&(part.*kind)[at]);
    }
  }

  /// Gives `step` the fields of each minibatch, over all epochs. A team's members have different
  /// numbers of records, and must take the same number of steps.
  void deal(const PpoSettings& settings, StepContext& context, at::Device device,
            const std::function<void(const std::vector<at::Tensor>&)>& step) {
    const std::int64_t count = std::ssize(starts_);
    std::int64_t fewest = count;
    for (const std::string& theirs : context.team.all_gather(std::to_string(count)))
      fewest = std::min<std::int64_t>(fewest, std::stoll(theirs));
    const std::int64_t batches = (fewest - 1) / settings.minibatch + 1;
    for (int epoch = 0; epoch < settings.epochs && fewest > 1; ++epoch) {
      context.random.shuffle(starts_);
      for (std::int64_t batch = 0; batch < batches; ++batch) {
        check_cutoff();
        const at::Tensor table = gather(count * batch / batches, count * (batch + 1) / batches);
        step(table.to(device).split_with_sizes(fields_, 1));
      }
    }
  }

 private:
  [[nodiscard]] at::Tensor gather(std::int64_t first, std::int64_t end) const {
    constexpr std::int64_t kRecordsInAJob = 256;
    constexpr std::int64_t kRecordsPrefetched = 8;
    at::Tensor table = at::empty({end - first, width_}, at::kFloat);
    float* rows = table.data_ptr<float>();
    parallel_for((end - first - 1) / kRecordsInAJob + 1, [&](std::int64_t job) {
      const std::int64_t its_first = first + job * kRecordsInAJob;
      for (std::int64_t at = its_first; at < std::min(its_first + kRecordsInAJob, end); ++at) {
        __builtin_prefetch(starts_[std::min(at + kRecordsPrefetched, end - 1)]);
        std::copy_n(starts_[at], width_, rows + (at - first) * width_);
      }
    });
    return table;
  }

  std::vector<std::int64_t> fields_;
  std::int64_t width_;
  std::vector<const float*> starts_;
};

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
  parts_.resize(exercises.size());
  const double work = settings.rollout / static_cast<double>(exercises.size());
  parallel_for(std::ssize(exercises), [&](std::int64_t job) {
    const int trials = trials_within(exercises[job].observer->fleet(), work, 1);
    roll_out(latest_, exercises[job], trials, settings, context.random.fork({job}), parts_[job]);
  });
  double steps = 0;
  double asset_steps = 0;
  for (size_t job = 0; job < parts_.size(); ++job) {
    const Observer* observer = exercises[job].observer;
    const auto its_steps = static_cast<double>(parts_[job].steps);
    if (observer == exercises.front().observer) steps += its_steps;
    asset_steps += its_steps * observer->fleet().size();
  }
  steps_ += std::llround(context.team.sum(steps));
  UpdateMetrics metrics{.stage = name_, .update = ++updates_, .simulated_steps = steps_};
  metrics.asset_steps = std::llround(context.team.sum(asset_steps));
  improve_actor(parts_, settings, context, progress, metrics);
  metrics.explained_variance = improve_critic(parts_, settings, context, progress);
  return metrics;
}

void Learner::improve_actor(const std::vector<Experience>& parts, const PpoSettings& settings,
                            StepContext& context, double progress, UpdateMetrics& metrics) {
  Records decisions(parts, &Experience::decisions, Experience::decision_fields(shape_));
  ops::Surrogate last;
  decisions.deal(settings, context, device_, [&](const std::vector<at::Tensor>& fields) {
    const at::Tensor logits = latest_.actor(fields[0]) + fields[1];
    const ops::Decisions taken{.logits = fields[2], .verdicts = fields[3], .advantages = fields[4]};
    last = ops::surrogate(logits, taken, {settings.clip_range, settings.entropy});
    context.optimiser.minimise(last.loss, name_ + ".actor", latest_.actor.weights(), progress);
  });
  if (!last.loss.defined()) return;
  latest_.actor.publish();
  const std::vector<double> figures = ops::real_vector(last.figures);
  metrics.entropy = figures[0];
  metrics.kl = figures[1];
  metrics.clipped = figures[2];
}

double Learner::improve_critic(const std::vector<Experience>& parts, const PpoSettings& settings,
                               StepContext& context, double progress) {
  Records states(parts, &Experience::states, Experience::state_fields(shape_));
  at::Tensor loss;
  at::Tensor targets;
  states.deal(settings, context, device_, [&](const std::vector<at::Tensor>& fields) {
    targets = fields[1];
    loss = at::mse_loss(latest_.critic(fields[0]), targets);
    context.optimiser.minimise(loss, name_ + ".critic", latest_.critic.weights(), progress);
  });
  if (!loss.defined()) return 0;
  latest_.critic.publish();
  constexpr double kLeastVariance = 1e-12;
  const std::vector<double> errors = ops::real_vector(at::stack({loss, targets.var(false)}));
  return 1 - errors[0] / (errors[1] + kLeastVariance);
}

void Learner::rehearse(const PpoSettings& settings, StepContext& context) {
  constexpr std::int64_t kMinibatches = 4;
  const auto records = [&](const std::vector<std::int64_t>& fields) {
    return std::vector<float>(kMinibatches * settings.minibatch * c10::sum_integers(fields), 1);
  };
  const std::vector<Experience> parts{
      {records(Experience::decision_fields(shape_)), records(Experience::state_fields(shape_))}};
  UpdateMetrics metrics;
  improve_actor(parts, settings, context, 0, metrics);
  improve_critic(parts, settings, context, 0);
}

void Learner::grade(const Survival& survival, double risk_aversion) {
  // Caution shaped the start. No later version may fall below the mean that has been reached.
  constexpr double kRounding = 1e-4;
  if (survival.merit(risk_aversion) <= best_merit_ || survival.mean() < best_survival_ - kRounding)
    return;
  best_merit_ = survival.merit(risk_aversion);
  best_survival_ = survival.mean();
  best_update_ = updates_;
  best_.copy_weights(latest_);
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
