#include "core/service/cycle/search/annealer.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {

CycleAnnealer::CycleAnnealer(const CycleSearchData& data, const CycleAnnealerParams& params,
                             Schedule start, bool bound_is_met, Random& random)
    : data_(data), params_(params), current_(std::move(start)) {
  best_.challenge(data.problem, current_);
  draw_cooling(random);
  Schedule without_waits = current_;
  for (Stop& stop : without_waits) stop.wait = 0;
  const double value = best_.score.value;
  if (!bound_is_met && score(data.problem, without_waits).value >= value - value_tolerance(value))
    current_ = without_waits;
  const KeepPeriodParams& keep = params.keep_period;
  if (current_ != without_waits) state_.keep_period = keep.usual;
  if (!data.concave)
    state_.keep_period = current_.size() < keep.short_stops ? keep.when_short : keep.usual;
}

CycleAnnealer::CycleAnnealer(const CycleSearchData& data, const CycleAnnealerParams& params,
                             const Checkpoint& checkpoint, const std::string& name)
    : data_(data),
      params_(params),
      current_(get_schedule(checkpoint, name + ".current")),
      best_(get_incumbent(checkpoint, name + ".best", data.problem)),
      state_(get_state<State>(checkpoint, name)) {}

void CycleAnnealer::save(Checkpoint& checkpoint, const std::string& name) const {
  put_schedule(checkpoint, name + ".current", current_);
  put_schedule(checkpoint, name + ".best", best_.solution);
  put_state(checkpoint, name, state_);
}

void CycleAnnealer::draw_cooling(Random& random) {
  const CycleCoolingParams& cooling = params_.cooling;
  const bool scarce = data_.bound.time_price > 0 && random.chance(cooling.scarce_chance);
  const CoolingPlan& plan = scarce ? cooling.scarce : cooling.roomy;
  const double price = scarce ? data_.bound.time_price : data_.earning_rate;
  const double move_cost = price * data_.short_move;
  const double spread =
      data_.problem.size() < cooling.few_sites ? cooling.spread_with_few_sites : cooling.spread;
  state_.temperature = {random.around(plan.temperature.first * move_cost, spread),
                        plan.temperature.last * move_cost};
  state_.work_price = {plan.work_price.first * price, plan.work_price.last * price};
}

size_t CycleAnnealer::most_stops() const {
  const GrowthLimitParams& growth = params_.growth;
  const double filled = static_cast<double>(data_.longest_horizon) / data_.short_move;
  const double limit = std::min(growth.most_stops, growth.factor * (filled + data_.problem.size()));
  return std::max(current_.size(), static_cast<size_t>(limit));
}

inline bool CycleAnnealer::skips_price(int stops, Random& random) const {
  const UnpricedParams& unpriced = params_.unpriced;
  if (random.below(stops) < unpriced.first_draw_stops)
    return random.chance(unpriced.second_draw_stops / stops);
  return !data_.concave && random.chance(unpriced.chance_if_not_concave);
}

void CycleAnnealer::anneal(const Advice& advice, double progress, WorkBudget& budget,
                           Random& random) {
  const CycleStepCosts& costs = params_.costs;
  const double temperature = state_.temperature.at(progress);
  const double work_price = state_.work_price.at(progress);
  const size_t longest = most_stops();
  Scorer scorer(data_.problem);
  Timeline timeline(data_.problem);
  timeline.reset(current_, scorer(current_), scorer);
  MoveGenerator generator(data_, advice, timeline, random);
  Schedule draft;
  while (!budget.used_up()) {
    budget.spend(costs.proposal);
    // The Metropolis threshold is drawn first, so that the generator can drop most edits early.
    const double least_gain = temperature * std::log(random.uniform());
    const bool unpriced = skips_price(timeline.size(), random);
    const MoveTerms terms{unpriced ? -std::numeric_limits<double>::infinity() : least_gain,
                          work_price, random.chance(state_.keep_period)};
    if (!generator.propose(terms, draft) || draft.size() > longest) continue;
    const double pass_cost = costs.for_each_stop * static_cast<double>(draft.size());
    budget.spend(costs.scoring + pass_cost);
    const Score score = scorer(draft);
    const Score& old = timeline.score();
    if (score.period > std::max(old.period, data_.longest_period)) continue;
    best_.challenge(data_.problem, draft, score);
    const auto period = static_cast<double>(std::max(score.period, old.period));
    const double gain = (score.value - old.value) * period -
                        work_price * static_cast<double>(score.busy - old.busy);
    if (gain < least_gain) continue;
    budget.spend(pass_cost);
    timeline.reset(draft, score, scorer);
  }
  current_ = timeline.stops();
}

}  // namespace rondo::service
