#include "training/tasks/repair/rollout.h"

#include <cmath>

#include "training/tasks/repair/objective.h"

namespace rondo::repair {
namespace {

/// A trial whose chance of having come so far is this small has nothing more to teach.
constexpr double kNegligible = 0.003;
/// Nor has a decision whose log-odds are past this.
constexpr float kForegone = 7;

template <typename Values>
void extend(std::vector<float>& list, const Values& more) {
  list.insert(list.end(), more.begin(), more.end());
}

template <typename Values>
std::span<const float> row_of(const Values& values, size_t row, size_t width) {
  return std::span(values).subspan(row * width, width);
}

/// The record of one trial, whose advantages are known only at its end.
struct Diary {
  std::vector<float> summaries, steps_left;
  std::vector<float>
      wasted;  ///< This is the condition that each step's repairs threw away, in new assets.
  std::vector<bool> kept;
  std::vector<int> step_of_row;
  Experience decisions;

  void note(const View& view, std::span<const float> logits, std::span<const float> verdicts,
            Observer::Shape shape, bool keep) {
    for (size_t row = 0; keep && row * shape.outputs < logits.size(); ++row) {
      bool open = false;
      for (size_t at = row * shape.outputs; at < (row + 1) * shape.outputs; ++at)
        open = open || (verdicts[at] != 0 && std::abs(logits[at]) < kForegone);
      if (!open) continue;
      extend(decisions.rows, row_of(view.rows, row, shape.row));
      extend(decisions.priors, row_of(view.priors, row, shape.outputs));
      extend(decisions.logits, row_of(logits, row, shape.outputs));
      extend(decisions.verdicts, row_of(verdicts, row, shape.outputs));
      step_of_row.push_back(static_cast<int>(kept.size()));
    }
    extend(summaries, view.summary);
    steps_left.push_back(view.steps_left);
    kept.push_back(keep);
  }

  void note_repairs(const Trial& trial) {
    float& sum = wasted.emplace_back();
    for (const int asset : trial.repair)
      sum += static_cast<float>(trial.state.conditions[asset]) / kNew;
  }

  /// Gives what each step's expected reward has beyond the chance that it is survived.
  [[nodiscard]] std::vector<float> bonuses(const Reward& reward, std::span<const float> survived,
                                           int horizon) const {
    std::vector<float> more;
    for (size_t step = 0; reward != Reward() && step < survived.size(); ++step) {
      const double passed = static_cast<double>(step + 1) / horizon;
      more.push_back(static_cast<float>(survived[step] * (reward.step + reward.age * passed - 1) -
                                        (1 - survived[step]) * reward.failure * (1 - passed) -
                                        reward.waste * wasted[step]));
    }
    return more;
  }

  Experience close(const Trial& trial, const Network& critic, const PpoSettings& settings,
                   int horizon) {
    std::vector<float> values = critic.evaluate(summaries);
    std::vector<float> survived;
    for (size_t step = 0; step < values.size(); ++step) {
      values[step] = steps_left[step] * (1 + values[step]);
      survived.push_back(
          static_cast<float>(trial.survival[step] / (step > 0 ? trial.survival[step - 1] : 1)));
    }
    const std::vector<float> advantages = estimate_advantages(
        values, survived, settings.gae_lambda, bonuses(settings.reward, survived, horizon));
    // One repair matters less in a larger fleet, which would otherwise go unheard.
    const float weight = std::sqrt(static_cast<float>(trial.state.conditions.size()));
    for (const int step : step_of_row) decisions.advantages.push_back(weight * advantages[step]);
    for (size_t step = 0; step < values.size(); ++step) {
      if (!kept[step]) continue;
      extend(decisions.summaries, row_of(summaries, step, summaries.size() / values.size()));
      decisions.targets.push_back((values[step] + advantages[step]) / steps_left[step] - 1);
    }
    decisions.steps = std::ssize(values);
    return std::move(decisions);
  }
};

}  // namespace

void Experience::append(const Experience& more) {
  for (const auto part :
       {&Experience::rows, &Experience::priors, &Experience::logits, &Experience::verdicts,
        &Experience::advantages, &Experience::summaries, &Experience::targets}) {
    extend(this->*part, more.*part);
  }
  steps += more.steps;
}

Experience roll_out(const Agent& agent, const Exercise& exercise, int trials,
                    const PpoSettings& settings, Random random) {
  const Observer& observer = *exercise.observer;
  FleetState start = observer.fleet().start();
  start.budget = exercise.budget;
  std::vector<Trial> played;
  played.reserve(trials);
  for (int trial = 0; trial < trials; ++trial) played.emplace_back(start, random.fork({trial}));
  std::vector<Diary> diaries(trials);
  // A step is kept as often as a fleet that could fail would have reached it.
  const auto witness = [&](const Trial& trial, const View& view, auto logits, auto verdicts) {
    Diary& diary = diaries[&trial - played.data()];
    diary.note_repairs(trial);
    diary.note(view, logits, verdicts, observer.shape(), random.chance(trial.alive));
  };
  simulate(observer.fleet(), agent.exploring(observer, witness), played, kNegligible);
  Experience experience;
  for (int trial = 0; trial < trials; ++trial)
    experience.append(
        diaries[trial].close(played[trial], agent.critic, settings, observer.fleet().horizon));
  return experience;
}

}  // namespace rondo::repair
