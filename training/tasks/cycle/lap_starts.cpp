#include "training/tasks/cycle/lap_starts.h"

#include <algorithm>
#include <cmath>

#include "core/run/parallel.h"
#include "core/service/cycle/lap_order.h"

namespace rondo::service {
namespace {

/// How often each site is visited in the guide, or else would be at its pace.
std::vector<double> visit_rates(const CycleSearchData& data, const LapPlan& guide) {
  std::vector<double> rates(data.problem.size());
  for (const int site : data.wanted) {
    const Time pace = data.bound.gaps[site];
    if (!guide.empty()) {
      rates[site] = guide.patterns[site].visits;
    } else if (pace > 0) {
      rates[site] = 1 / static_cast<double>(pace);
    }
  }
  return rates;
}

/// The rates of the wanted sites that are visited at all, the highest first.
std::vector<double> falling_rates(const std::vector<double>& rates) {
  std::vector<double> falling;
  std::ranges::copy_if(rates, std::back_inserter(falling), [](double rate) { return rate > 0; });
  std::ranges::sort(falling, std::greater());
  return falling;
}

double quantile(const std::vector<double>& values, double share) {
  if (values.empty()) return 0;
  return values[static_cast<size_t>(share * static_cast<double>(values.size() - 1))];
}

/// The guide's order of the wanted sites, with any that it lacks at the end.
std::vector<int> wanted_in_order(const CycleSearchData& data, const LapPlan& guide) {
  if (guide.empty()) return nearest_first_order(data.paths, data.wanted);
  std::vector<bool> left(data.problem.size());
  for (const int site : data.wanted) left[site] = true;
  std::vector<int> order;
  for (const std::vector<int>* sites : {&guide.order, &data.wanted}) {
    for (const int site : *sites) {
      if (left[site]) order.push_back(site);
      left[site] = false;
    }
  }
  return order;
}

/// Each number of visits starts as likely as any other, however many phases it has.
std::vector<double> first_logits(const CycleSearchData& data, int laps, const LapPlan* guide,
                                 const LapStartParams& params, Random& random) {
  const std::vector<LapPattern> patterns = lap_patterns(laps);
  const size_t sites = data.wanted.size();
  std::vector<double> logits(LapObjective::kMostPatterns * sites);
  for (size_t number = 0; number < patterns.size(); ++number) {
    const LapPattern& pattern = patterns[number];
    const double phases = pattern.visits > 0 ? static_cast<double>(laps) / pattern.visits : 1;
    for (size_t at = 0; at < sites; ++at) {
      const bool led = guide != nullptr && guide->patterns[data.wanted[at]] == pattern;
      logits[number * sites + at] = (led ? params.guided_lead : -std::log(phases)) +
                                    params.noise * (2 * random.uniform() - 1);
    }
  }
  return logits;
}

}  // namespace

std::vector<LapStart> draw_lap_starts(const CycleSearchData& data, const LapPlan& guide,
                                      const LapStartParams& params, const Random& random) {
  const int sites = static_cast<int>(data.wanted.size());
  const std::vector<double> rates = visit_rates(data, guide);
  const std::vector<double> falling = falling_rates(rates);
  const std::vector<int> earlier = wanted_in_order(data, guide);
  std::vector<std::vector<int>> orders(params.orders);
  parallel_for(params.orders, [&](std::int64_t number) {
    Random own = random.fork({0, number});
    const double share = std::lerp(params.least_share_toured, 1.0,
                                   (static_cast<double>(number) + own.uniform()) / params.orders);
    orders[number] = lap_order(data.paths, earlier, rates, quantile(falling, share),
                               params.order_seconds_per_site * sites, own);
  });

  const int count =
      std::clamp(params.sites_in_a_batch / sites, params.fewest_strategies, params.most_strategies);
  const double guides_period =
      guide.empty()
          ? 0
          : static_cast<double>(score(data.problem, schedule_of(data.paths, guide)).period);
  std::vector<LapStart> starts(count);
  parallel_for(count, [&](std::int64_t item) {
    Random own = random.fork({1, item});
    const auto place = (static_cast<double>(item) + own.uniform()) / count;
    const bool guided = !guide.empty() && guide.laps <= LapObjective::kMostLaps &&
                        static_cast<double>(item) < params.guided_share * count;
    LapStart& start = starts[item];
    start.layout = {guided ? guide.laps : own.pick(params.lap_counts),
                    orders[item % params.orders]};
    double lap_time = guides_period / guide.laps;
    if (guide.empty()) {
      const double rate =
          quantile(falling, std::lerp(params.quickest_lap, params.slowest_lap, place));
      lap_time = rate > 0 ? 1 / rate : static_cast<double>(data.longest_horizon);
    } else if (!guided) {
      lap_time *= std::pow(params.period_spread, 2 * own.uniform() - 1);
    }
    start.period = std::max(1.0, lap_time * start.layout.laps);
    start.logits = first_logits(data, start.layout.laps, guided ? &guide : nullptr, params, own);
  });
  return starts;
}

}  // namespace rondo::service
