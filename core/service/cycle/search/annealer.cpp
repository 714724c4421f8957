#include "core/service/cycle/search/annealer.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/service/cycle/mending.h"
#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {

/// The state of one slice of annealing, and the Metropolis test that moves it on.
class CycleAnnealer::Walk {
 public:
  Walk(CycleAnnealer& annealer, const Advice& advice, double progress, Random& random)
      : annealer_(annealer),
        temperature_(annealer.state_.temperature.at(progress)),
        work_price_(annealer.state_.work_price.at(progress)),
        most_stops_(annealer.most_stops()),
        scorer_(annealer.data_.problem),
        timeline_(annealer.data_.problem),
        generator_(annealer.data_, advice, timeline_, random) {
    timeline_.reset(annealer.current_, scorer_(annealer.current_), scorer_);
  }

  [[nodiscard]] const Timeline& timeline() const { return timeline_; }
  [[nodiscard]] MoveGenerator& generator() { return generator_; }
  [[nodiscard]] double work_price() const { return work_price_; }
  /// The threshold is drawn before a move, so that most moves can be dropped early.
  [[nodiscard]] double draw_least_gain(Random& random) const {
    return temperature_ * std::log(random.uniform());
  }

  /// Scores a valid draft, and goes on from it if it gains at least `least_gain` in a period.
  void consider(const Schedule& draft, double least_gain, WorkBudget& budget) {
    if (draft.size() > most_stops_) return;
    const CycleSearchData& data = annealer_.data_;
    const CycleStepCosts& costs = annealer_.params_.costs;
    const double pass_cost = costs.for_each_stop * static_cast<double>(draft.size());
    budget.spend(costs.scoring + pass_cost);
    const Score score = scorer_(draft);
    const Score& old = timeline_.score();
    if (score.period > std::max(old.period, data.longest_period)) return;
    annealer_.best_.challenge(data.problem, draft, score);
    const auto period = static_cast<double>(std::max(score.period, old.period));
    const double gain = (score.value - old.value) * period -
                        work_price_ * static_cast<double>(score.busy - old.busy);
    if (gain < least_gain) return;
    budget.spend(pass_cost);
    timeline_.reset(draft, score, scorer_);
  }

 private:
  CycleAnnealer& annealer_;
  double temperature_;
  double work_price_;
  size_t most_stops_;
  Scorer scorer_;
  Timeline timeline_;
  MoveGenerator generator_;
};

CycleAnnealer::CycleAnnealer(const CycleSearchData& data, const CycleAnnealerParams& params,
                             Schedule start, CycleSituation situation, Random& random)
    : data_(data),
      params_(params),
      current_(with_max_gaps_mended(data.problem, data.paths, std::move(start))),
      replans_(situation.binds) {
  best_.challenge(data.problem, current_);
  draw_cooling(random);
  prepare_start(situation.bound_is_met);
}

void CycleAnnealer::offer_start(Schedule start) {
  start = with_max_gaps_mended(data_.problem, data_.paths, std::move(start));
  if (!best_.challenge(data_.problem, start)) return;
  current_ = std::move(start);
  prepare_start(false);
}

// Drops the waits if they earn nothing, and decides how often an edit keeps the period.
void CycleAnnealer::prepare_start(bool keeps_waits) {
  Schedule without_waits = current_;
  for (Stop& stop : without_waits) stop.wait = 0;
  const double value = best_.score.value;
  if (!keeps_waits && score(data_.problem, without_waits).value >= value - value_tolerance(value))
    current_ = without_waits;
  const KeepPeriodParams& keep = params_.keep_period;
  state_.keep_period = current_ != without_waits ? keep.usual : 0;
  if (!data_.concave)
    state_.keep_period = current_.size() < keep.short_stops ? keep.when_short : keep.usual;
}

CycleAnnealer::CycleAnnealer(const CycleSearchData& data, const CycleAnnealerParams& params,
                             const Checkpoint& checkpoint, const std::string& name)
    : data_(data),
      params_(params),
      current_(get_schedule(checkpoint, name + ".current")),
      best_(get_incumbent(checkpoint, name + ".best", data.problem)),
      state_(get_state<State>(checkpoint, name)),
      replans_(checkpoint.has(name + ".replans")) {}

void CycleAnnealer::save(Checkpoint& checkpoint, const std::string& name) const {
  put_schedule(checkpoint, name + ".current", current_);
  put_schedule(checkpoint, name + ".best", best_.solution);
  put_state(checkpoint, name, state_);
  if (replans_) checkpoint.put_number(name + ".replans", 1);
}

void CycleAnnealer::draw_cooling(Random& random) {
  const CycleCoolingParams& cooling = params_.cooling;
  const bool scarce = data_.bound.time_price > 0 && random.chance(cooling.scarce_chance);
  CoolingPlan plan = scarce ? cooling.scarce : cooling.roomy;
  double price = scarce ? data_.bound.time_price : data_.earning_rate;
  if (replans_ && data_.concave) {
    plan = cooling.replanning;
    price = data_.typical_price;
  } else if (replans_ && scarce) {
    plan = cooling.replanning_if_not_concave;
  }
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

void CycleAnnealer::edit(Walk& walk, WorkBudget& budget, Random& random) const {
  Schedule draft;
  while (!budget.used_up()) {
    budget.spend(params_.costs.proposal);
    const double least_gain = walk.draw_least_gain(random);
    const bool unpriced = skips_price(walk.timeline().size(), random);
    const MoveTerms terms{unpriced ? -std::numeric_limits<double>::infinity() : least_gain,
                          walk.work_price(), random.chance(state_.keep_period)};
    if (walk.generator().propose(terms, draft)) walk.consider(draft, least_gain, budget);
  }
}

void CycleAnnealer::replan(Walk& walk, WorkBudget& budget, Random& random) const {
  const Timeline& timeline = walk.timeline();
  const ReplanUseParams& use = params_.replan;
  LinkedSchedule linked(data_);
  Replanner replanner(data_, use.moves, linked, budget, random);
  Schedule stops;
  Schedule draft;
  while (!budget.used_up()) {
    budget.spend(params_.costs.linking_a_stop * timeline.size());
    // The slopes of a payoff that is not concave say little about what a delay costs.
    std::optional<double> time_price;
    if (!data_.concave) {
      time_price =
          data_.typical_price * std::lerp(use.least_price, use.greatest_price, random.uniform());
    }
    linked.reset(timeline, time_price, walk.work_price());
    int moves_left = 1 + (data_.concave ? timeline.size() / use.stops_per_move : 0);
    double least_gain_of_batch = 0;
    while (moves_left > 0 && !budget.used_up()) {
      const double least_gain = walk.draw_least_gain(random);
      if (!replanner.step(least_gain)) continue;
      least_gain_of_batch += least_gain;
      --moves_left;
    }
    linked.write(stops);
    data_.paths.connect(stops, draft);
    if (!data_.concave && random.chance(state_.keep_period)) walk.generator().restore_period(draft);
    walk.consider(draft, least_gain_of_batch, budget);
  }
}

void CycleAnnealer::anneal(const Advice& advice, double progress, WorkBudget& budget,
                           Random& random) {
  const ReplanUseParams& use = params_.replan;
  Walk walk(*this, advice, progress, random);
  if (replans_ && random.chance(data_.concave ? use.share : use.share_if_not_concave)) {
    replan(walk, budget, random);
  } else {
    edit(walk, budget, random);
  }
  current_ = walk.timeline().stops();
}

}  // namespace rondo::service
