#include "core/service/search/walker.h"

#include <algorithm>
#include <cmath>

#include "core/service/search/editor.h"

namespace rondo {
namespace {

/// A limit on the stops, so that a hot walk cannot drift into ever longer schedules.
size_t most_stops(const Terrain& terrain, size_t start) {
  constexpr double kLongest = 5000;
  const double filled = static_cast<double>(terrain.longest_horizon) / terrain.short_move;
  return std::max(
      start, static_cast<size_t>(std::min(kLongest, 4 * filled + 4.0 * terrain.problem.size())));
}

}  // namespace

Walker::Walker(const Terrain& terrain, Schedule start, bool thrifty, Random& random)
    : current_(std::move(start)) {
  best_.challenge(terrain.problem, current_);
  // Where the bound finds time scarce, its price says what a short move is worth. Elsewhere a delay
  // costs nothing at first, and in the end as much as all sites earn.
  const bool scarce = terrain.bound.time_price > 0 && random.chance(0.85);
  const double price = scarce ? terrain.bound.time_price : terrain.earning_rate;
  const double stake = price * terrain.short_move;
  const double spread = terrain.problem.size() < 20 ? 4 : 1.5;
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
  if (!thrifty && score(terrain.problem, hurried).value >= value - value_tolerance(value))
    current_ = hurried;
  if (current_ != hurried) keep_period_ = 0.9;
  if (!terrain.concave) keep_period_ = current_.size() < 20 ? 0.4 : 0.9;
}

Walker::Walker(const Terrain& terrain, const Checkpoint& checkpoint, const std::string& name)
    : current_(get_schedule(checkpoint, name + ".current")),
      best_(get_champion(checkpoint, name + ".best", terrain.problem)) {
  const auto numbers = checkpoint.array<double>(name + ".temper");
  temperature_ = {numbers.at(0), numbers.at(1)};
  work_price_ = {numbers.at(2), numbers.at(3)};
  keep_period_ = numbers.at(4);
}

void Walker::save(Checkpoint& checkpoint, const std::string& name) const {
  put_schedule(checkpoint, name + ".current", current_);
  put_schedule(checkpoint, name + ".best", best_.schedule);
  checkpoint.put(name + ".temper", std::vector{temperature_.first, temperature_.last,
                                               work_price_.first, work_price_.last, keep_period_});
}

void Walker::walk(const Terrain& terrain, const Advice& advice, double progress,
                  Allowance& allowance, Random& random) {
  const double temperature = temperature_.at(progress);
  const double work_price = work_price_.at(progress);
  const size_t longest = most_stops(terrain, current_.size());
  Scorer scorer(terrain.problem);
  Timeline timeline(terrain.problem);
  timeline.reset(current_, scorer(current_), scorer);
  Editor editor(terrain, advice, timeline, random);
  Schedule draft;
  while (!allowance.used_up()) {
    allowance.spend(70);
    const double least_gain = temperature * std::log(random.uniform());
    // The quick price follows tangents. It can miss a good edit, above all where a payoff jumps, so
    // some edits skip it; the shorter the schedule, the more.
    const bool unpriced = random.below(timeline.size()) < 4
                              ? random.chance(20.0 / timeline.size())
                              : !terrain.concave && random.chance(0.3);
    const EditTerms terms{unpriced ? -std::numeric_limits<double>::infinity() : least_gain,
                          work_price, random.chance(keep_period_)};
    if (!editor.propose(terms, draft) || draft.size() > longest) continue;
    allowance.spend(100 + 8.0 * static_cast<double>(draft.size()));
    const Score score = scorer(draft);
    const Score& old = timeline.score();
    if (score.period > std::max(old.period, terrain.longest_period)) continue;
    best_.challenge(draft, score);
    const auto period = static_cast<double>(std::max(score.period, old.period));
    const double gain = (score.value - old.value) * period -
                        work_price * static_cast<double>(score.busy - old.busy);
    if (gain < least_gain) continue;
    allowance.spend(8.0 * static_cast<double>(draft.size()));
    timeline.reset(draft, score, scorer);
  }
  current_ = timeline.stops();
}

}  // namespace rondo
