#include "training/tasks/repair/agent.h"

#include <cmath>
#include <tuple>

#include "core/io/errors.h"

namespace rondo::repair {
namespace {

/// Puts the likeliest repairs first, and drops those that will not be made, to save sorting them.
void put_in_order(std::span<const float> logits, bool explore, std::vector<Offer>& offers) {
  constexpr float kHopeless = -12;
  std::erase_if(offers, [&](const Offer& offer) {
    return logits[offer.output] <= (explore ? kHopeless : 0);
  });
  std::ranges::sort(offers, {}, [&](const Offer& offer) {
    return std::tuple(offer.joins, -logits[offer.output], offer.output);
  });
}

std::vector<std::int64_t> widths_of(int inputs, NetworkSize size, int outputs) {
  std::vector<std::int64_t> widths(size.layers + 2, size.width);
  widths.front() = inputs;
  widths.back() = outputs;
  return widths;
}

void decide(const Network& actor, const Observer& observer, std::span<Trial* const> trials,
            bool explore, const Agent::Witness& witness) {
  thread_local std::vector<View> views;
  views.resize(std::max(views.size(), trials.size()));
  std::vector<float> rows;
  for (size_t at = 0; at < trials.size(); ++at) {
    observer.observe(trials[at]->state, views[at]);
    rows.insert(rows.end(), views[at].rows.begin(), views[at].rows.end());
  }
  std::vector<float> outputs = actor.evaluate(rows);
  std::vector<float> verdicts;
  for (size_t at = 0, first = 0; at < trials.size(); first += views[at++].priors.size()) {
    Trial& trial = *trials[at];
    View& view = views[at];
    const std::span<float> logits = std::span(outputs).subspan(first, view.priors.size());
    std::ranges::transform(logits, view.priors, logits.begin(), std::plus());
    if (view.by_odds) put_in_order(logits, explore, view.offers);
    verdicts.assign(logits.size(), 0);
    Random random = trial.luck.fork({-1, trial.state.step});
    trial.repair = observer.dispatch(view, trial.state, [&](const Offer& offer) {
      const float logit = logits[offer.output];
      const bool yes = explore ? random.chance(1 / (1 + std::exp(-logit))) : logit > 0;
      verdicts[offer.output] = yes ? 1 : -1;
      return yes;
    });
    if (witness) witness(trial, view, logits, verdicts);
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
