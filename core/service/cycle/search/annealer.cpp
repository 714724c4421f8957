#include "core/service/cycle/search/annealer.h"

#include <algorithm>
#include <cmath>

#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {
namespace {

/// A limit on the stops, so that a hot walk cannot drift into ever longer schedules.
size_t most_stops(const CycleSearchData& data, size_t start) {
  constexpr double kLongest = 5000;
  const double filled = static_cast<double>(data.longest_horizon) / data.short_move;
  return std::max(start,
                  static_cast<size_t>(std::min(kLongest, 4 * filled + 4.0 * data.problem.size())));
}

}  // namespace

CycleAnnealer::CycleAnnealer(const CycleSearchData& data, Schedule start, bool thrifty,
                             Random& random)
    : current_(std::move(start)) {
  best_.challenge(data.problem, current_);
  // Where the bound finds time scarce, its price says what a short move is worth. Elsewhere a delay
  // costs nothing at first, and in the end as much as all sites earn.
  const bool scarce = data.bound.time_price > 0 && random.chance(0.85);
  const double price = scarce ? data.bound.time_price : data.earning_rate;
  const double stake = price * data.short_move;
  const double spread = data.problem.size() < 20 ? 4 : 1.5;
  if (scarce) {
    temperature_ = {random.around(0.3 * stake, spread), 0.03 * stake};
    work_price_ = {0.3 * price, 0.03 * price};
  } else {
    temperature_ = {random.around(0.05 * stake, spread), 0.0005 * stake};
    work_price_ = {0.2 * price, 0.01 * price};
  }
  Schedule hurried = current_;
  for (Stop& stop : hurried) stop.wait = 0;
  const double value = best_.score.value;
  if (!thrifty && score(data.problem, hurried).value >= value - value_tolerance(value))
    current_ = hurried;
  if (current_ != hurried) keep_period_ = 0.9;
  if (!data.concave) keep_period_ = current_.size() < 20 ? 0.4 : 0.9;
}

CycleAnnealer::CycleAnnealer(const CycleSearchData& data, const Checkpoint& checkpoint,
                             const std::string& name)
    : current_(get_schedule(checkpoint, name + ".current")),
      best_(get_champion(checkpoint, name + ".best", data.problem)) {
  const auto numbers = checkpoint.array<double>(name + ".temper");
  temperature_ = {numbers.at(0), numbers.at(1)};
  work_price_ = {numbers.at(2), numbers.at(3)};
  keep_period_ = numbers.at(4);
}

void CycleAnnealer::save(Checkpoint& checkpoint, const std::string& name) const {
  put_schedule(checkpoint, name + ".current", current_);
  put_schedule(checkpoint, name + ".best", best_.schedule);
  checkpoint.put(name + ".temper", std::vector{temperature_.first, temperature_.last,
                                               work_price_.first, work_price_.last, keep_period_});
}

void CycleAnnealer::walk(const CycleSearchData& data, const Advice& advice, double progress,
                         WorkBudget& budget, Random& random) {
  const double temperature = temperature_.at(progress);
  const double work_price = work_price_.at(progress);
  const size_t longest = most_stops(data, current_.size());
  Scorer scorer(data.problem);
  Timeline timeline(data.problem);
  timeline.reset(current_, scorer(current_), scorer);
  MoveGenerator generator(data, advice, timeline, random);
  Schedule draft;
  while (!budget.used_up()) {
    budget.spend(70);
    const double least_gain = temperature * std::log(random.uniform());
    // The quick price follows tangents. It can miss a good edit, above all where a payoff jumps, so
    // some edits skip it; the shorter the schedule, the more.
    const bool unpriced = random.below(timeline.size()) < 4 ? random.chance(20.0 / timeline.size())
                                                            : !data.concave && random.chance(0.3);
    const MoveTerms terms{unpriced ? -std::numeric_limits<double>::infinity() : least_gain,
                          work_price, random.chance(keep_period_)};
    if (!generator.propose(terms, draft) || draft.size() > longest) continue;
    budget.spend(100 + 8.0 * static_cast<double>(draft.size()));
    const Score score = scorer(draft);
    const Score& old = timeline.score();
    if (score.period > std::max(old.period, data.longest_period)) continue;
    best_.challenge(draft, score);
    const auto period = static_cast<double>(std::max(score.period, old.period));
    const double gain = (score.value - old.value) * period -
                        work_price * static_cast<double>(score.busy - old.busy);
    if (gain < least_gain) continue;
    budget.spend(8.0 * static_cast<double>(draft.size()));
    timeline.reset(draft, score, scorer);
  }
  current_ = timeline.stops();
}

}  // namespace rondo::service
