#include "training/tasks/repair/agent.h"

#include "core/io/errors.h"
#include "core/repair/odds.h"

namespace rondo::repair {
namespace {

/// Exploring never tries a repair whose log-odds are as low as this.
constexpr float kHopeless = -12;

std::vector<std::int64_t> widths_of(int inputs, NetworkSize size, int outputs) {
  std::vector<std::int64_t> widths(size.layers + 2, size.width);
  widths.front() = inputs;
  widths.back() = outputs;
  return widths;
}

/// A thread keeps these between steps, to save allocating them.
struct Scratch {
  std::vector<View> views;
  std::vector<float> rows, chances, verdicts;
};

void decide(const Network& actor, const Observer& observer, std::span<Trial* const> trials,
            bool explore, const Agent::Witness& witness) {
  thread_local Scratch scratch;
  auto& [views, rows, chances, verdicts] = scratch;
  views.resize(std::max(views.size(), trials.size()));
  rows.clear();
  for (size_t at = 0; at < trials.size(); ++at) {
    observer.observe(trials[at]->state, views[at]);
    rows.insert(rows.end(), views[at].rows.begin(), views[at].rows.end());
  }
  std::vector<float> logits = actor.evaluate(rows, observer.shape().row);
  float* next = logits.data();
  for (const View& view : std::span(views).first(trials.size()))
    next = std::transform(view.priors.begin(), view.priors.end(), next, next, std::plus());
  if (explore) find_chances(logits, chances);
  verdicts.assign(logits.size(), 0);
  for (size_t at = 0, first = 0; at < trials.size(); first += views[at++].priors.size()) {
    Trial& trial = *trials[at];
    View& view = views[at];
    const std::span its_logits = std::span(logits).subspan(first, view.priors.size());
    const std::span its_verdicts = std::span(verdicts).subspan(first, view.priors.size());
    const float* its_chances = explore ? chances.data() + first : nullptr;
    if (view.by_odds) put_in_order(its_logits, explore ? kHopeless : 0, view.offers);
    Random random = trial.luck.fork({-1, trial.state.step});
    trial.repair = observer.dispatch(view, trial.state, [&](const Offer& offer) {
      const bool yes =
          explore ? random.chance(its_chances[offer.output]) : its_logits[offer.output] > 0;
      its_verdicts[offer.output] = yes ? 1 : -1;
      return yes;
    });
    if (witness) witness(trial, view, its_logits, its_verdicts);
  }
}

}  // namespace

Agent::Agent(Observer::Shape shape, NetworkSize size, Random random, at::Device device)
    : actor(widths_of(shape.row, size, shape.outputs), random.fork({0}), device),
      critic(widths_of(shape.summary, size, 1), random.fork({1}), device) {}

RepairPolicy Agent::policy(const Observer& observer) const {
  return [this, &observer](auto trials) { decide(actor, observer, trials, false, {}); };
}

RepairPolicy Agent::exploring(const Observer& observer, Witness witness) const {
  return [this, &observer, witness = std::move(witness)](auto trials) {
    decide(actor, observer, trials, true, witness);
  };
}

void Agent::copy_weights(const Agent& other) {
  actor.restore(other.actor.stored());
  critic.restore(other.critic.stored());
}

void Agent::save(Checkpoint& checkpoint, const std::string& name) const {
  checkpoint.put(name + ".actor", actor.stored());
  checkpoint.put(name + ".critic", critic.stored());
}

void Agent::load(const Checkpoint& checkpoint, const std::string& name) {
  if (!actor.restore(checkpoint.array<float>(name + ".actor")) ||
      !critic.restore(checkpoint.array<float>(name + ".critic"))) {
    throw InputError("the stored agent has another shape than this run's; train afresh");
  }
}

}  // namespace rondo::repair
