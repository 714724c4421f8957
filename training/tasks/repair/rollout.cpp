#include "training/tasks/repair/rollout.h"

#include <cmath>

#include "training/tasks/repair/advantages.h"

namespace rondo::repair {
namespace {

/// A trial whose chance of having come so far is this small has nothing more to teach.
constexpr double kNegligible = 0.003;
/// Nor has a decision whose log-odds are past this.
constexpr float kForegone = 7;

void add_row_of(std::span<const float> values, size_t row, size_t width, std::vector<float>& list) {
  // A call to copy a single number would cost several times as much.
  if (width == 1) return list.push_back(values[row]);
  const std::span<const float> part = values.subspan(row * width, width);
  list.insert(list.end(), part.begin(), part.end());
}

/// Records trials that are played side by side. Their advantages are known only at their ends.
class Recorder {
 public:
  Recorder(Observer::Shape shape, int trials, Experience& experience)
      : shape_(shape),
        decisions_(experience.decisions),
        states_(experience.states),
        steps_of_trial_(trials) {
    decisions_.clear();
    states_.clear();
  }

  void note(size_t number, const Trial& trial, const View& view, std::span<const float> logits,
            std::span<const float> verdicts, bool keep) {
    for (size_t row = 0; keep && row * shape_.outputs < logits.size(); ++row) {
      bool open = false;
      for (size_t at = row * shape_.outputs; !open && at < (row + 1) * shape_.outputs; ++at)
        open = verdicts[at] != 0 && std::abs(logits[at]) < kForegone;
      if (!open) continue;
      add_row_of(view.rows, row, shape_.row, decisions_);
      for (const std::span<const float> values : {std::span(view.priors), logits, verdicts})
        add_row_of(values, row, shape_.outputs, decisions_);
      decisions_.push_back(0);
      step_of_decision_.push_back(steps_.size());
    }
    float wasted = 0;
    for (const int asset : trial.repair)
      wasted += static_cast<float>(trial.state.conditions[asset]) / kNew;
    add_row_of(view.summary, 0, shape_.summary, states_);
    states_.push_back(0);
    steps_of_trial_[number].push_back(steps_.size());
    steps_.push_back({view.steps_left, wasted, keep});
  }

  /// Fills in the advantages and the targets, and drops the states that are not kept.
  void close(const std::vector<Trial>& trials, const Network& critic, const PpoSettings& settings,
             const Fleet& fleet) {
    const std::int64_t state_width = shape_.summary + 1;
    const std::vector<float> corrections = critic.evaluate(states_, state_width);
    for (size_t at = 0; at < steps_.size(); ++at)
      steps_[at].value = steps_[at].steps_left * (1 + corrections[at]);
    for (size_t number = 0; number < trials.size(); ++number)
      find_advantages(trials[number], steps_of_trial_[number], settings, fleet.horizon);
    // One repair matters less in a larger fleet, which would otherwise go unheard.
    const float weight = std::sqrt(static_cast<float>(fleet.size()));
    const size_t width = decisions_.size() / std::max<size_t>(1, step_of_decision_.size());
    for (size_t at = 0; at < step_of_decision_.size(); ++at)
      decisions_[(at + 1) * width - 1] = weight * steps_[step_of_decision_[at]].advantage;
    auto end = states_.begin();
    auto state = states_.begin();
    for (const Step& step : steps_) {
      state[shape_.summary] = (step.value + step.advantage) / step.steps_left - 1;
      if (step.kept) end = end == state ? end + state_width : std::copy_n(state, state_width, end);
      state += state_width;
    }
    states_.erase(end, states_.end());
  }

  [[nodiscard]] std::int64_t steps() const { return std::ssize(steps_); }

 private:
  struct Step {
    float steps_left = 0;
    float wasted = 0;  ///< This is the condition that its repairs threw away, in new assets.
    bool kept = false;
    float value = 0;
    float advantage = 0;
  };

  void find_advantages(const Trial& trial, const std::vector<size_t>& its_steps,
                       const PpoSettings& settings, int horizon) {
    const Reward& reward = settings.reward;
    std::vector<float> values(its_steps.size());
    std::vector<float> survived(its_steps.size());
    // These are what each step's expected reward has beyond the chance that it is survived.
    std::vector<float> bonuses(its_steps.size());
    for (size_t at = 0; at < its_steps.size(); ++at) {
      const Step& step = steps_[its_steps[at]];
      const double chance = trial.survival[at] / (at > 0 ? trial.survival[at - 1] : 1);
      const double passed = static_cast<double>(at + 1) / horizon;
      values[at] = step.value;
      survived[at] = static_cast<float>(chance);
      bonuses[at] = static_cast<float>(chance * (reward.step + reward.age * passed - 1) -
                                       (1 - chance) * reward.failure * (1 - passed) -
                                       reward.waste * step.wasted);
    }
    const std::vector<float> advantages =
        estimate_advantages(values, survived, settings.gae_lambda, bonuses);
    for (size_t at = 0; at < its_steps.size(); ++at)
      steps_[its_steps[at]].advantage = advantages[at];
  }

  Observer::Shape shape_;
  std::vector<float>& decisions_;
  std::vector<float>& states_;
  std::vector<Step> steps_;
  std::vector<size_t> step_of_decision_;
  std::vector<std::vector<size_t>> steps_of_trial_;
};

}  // namespace

void roll_out(const Agent& agent, const Exercise& exercise, int trials, const PpoSettings& settings,
              Random random, Experience& experience) {
  const Observer& observer = *exercise.observer;
  FleetState start = observer.fleet().start();
  start.budget = exercise.budget;
  std::vector<Trial> played;
  played.reserve(trials);
  for (int trial = 0; trial < trials; ++trial) played.emplace_back(start, random.fork({trial}));
  Recorder recorder(observer.shape(), trials, experience);
  // A step is kept as often as a fleet that could fail would have reached it.
  const auto witness = [&](const Trial& trial, const View& view, auto logits, auto verdicts) {
    recorder.note(&trial - played.data(), trial, view, logits, verdicts,
                  random.chance(trial.alive));
  };
  simulate(observer.fleet(), agent.exploring(observer, witness), played, kNegligible);
  recorder.close(played, agent.critic, settings, observer.fleet());
  experience.steps = recorder.steps();
}

}  // namespace rondo::repair
