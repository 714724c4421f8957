#include "training/tasks/cycle/lap_objective.h"

#include <ATen/ATen.h>

#include <algorithm>

#include "autograd_ops/chain.h"
#include "autograd_ops/next_stop/next_stop.h"
#include "core/run/parallel.h"

namespace rondo::service {
namespace {

using at::Tensor;

/// A lap is taken to skip fewer sites in a row than this.
constexpr std::int64_t kReach = 192;
/// A run of skipped sites that is less likely than this is not followed to its end.
constexpr double kLeastChanceFollowed = 0.002;
/// A logit this low has no chance in floats, and yet its product with that chance is still 0.
constexpr float kBarred = -1e4;

/// Coming back to a site that has no move to itself takes a trip to its nearest neighbour.
Time leg_between(const CycleSearchData& data, int from, int to) {
  if (from != to || data.problem.has_move(from, to)) return data.paths.leg(from, to);
  const int nearest = data.neighbours[from].front();
  return data.paths.leg(from, nearest) + data.paths.time(nearest, from);
}

}  // namespace

LapObjective::LapObjective(const CycleSearchData& data, const EvenGapRates& rates,
                           const std::vector<LapLayout>& layouts, at::Device device)
    : data_(data), rates_(rates) {
  std::vector<double> columns;
  for (const int wanted : data.wanted) {
    const Site& site = data.problem.sites[wanted];
    columns.insert(columns.end(), {static_cast<double>(site.service), site.visit_cost});
  }
  service_and_cost_ = ops::real_tensor(columns).view({-1, 2}).to(device, at::kFloat);
  lay_out_patterns(layouts, device);
  lay_out_routes(layouts, device);
}

void LapObjective::lay_out_patterns(const std::vector<LapLayout>& layouts, at::Device device) {
  const std::int64_t batch = std::ssize(layouts);
  const std::int64_t sites = std::ssize(data_.wanted);
  const Tensor barred = at::zeros({batch, kMostPatterns, sites});
  const Tensor incidence = at::zeros({batch, kMostLaps + kMostDivisors, kMostPatterns});
  const Tensor visits = at::ones({batch, kMostDivisors});
  const Tensor next_lap = at::zeros({batch, kMostLaps, kMostLaps});
  for (std::int64_t item = 0; item < batch; ++item) {
    const int laps = layouts[item].laps;
    const std::vector<LapPattern> patterns = lap_patterns(laps);
    auto has = incidence.accessor<float, 3>()[item];
    // Pattern 0 is never to visit.
    for (int pattern = 1, divisor = -1; pattern < std::ssize(patterns); ++pattern) {
      if (patterns[pattern].phase == 0) ++divisor;
      visits.accessor<float, 2>()[item][divisor] = static_cast<float>(patterns[pattern].visits);
      has[kMostLaps + divisor][pattern] = 1;
      for (int lap = 0; lap < laps; ++lap)
        has[lap][pattern] = patterns[pattern].has(lap, laps) ? 1 : 0;
    }
    for (int lap = 0; lap < laps; ++lap)
      next_lap.accessor<float, 3>()[item][lap][(lap + 1) % laps] = 1;
    barred[item].slice(0, std::ssize(patterns)).fill_(kBarred);
    for (std::int64_t at = 0; at < sites; ++at) {
      if (data_.problem.sites[data_.wanted[at]].required)
        barred.accessor<float, 3>()[item][0][at] = kBarred;
    }
  }
  barred_ = barred.to(device);
  incidence_ = incidence.to(device);
  visits_ = visits.to(device);
  next_lap_ = next_lap.to(device);
  is_lap_ = next_lap_.sum(2);
}

void LapObjective::lay_out_routes(const std::vector<LapLayout>& layouts, at::Device device) {
  const std::int64_t batch = std::ssize(layouts);
  const std::int64_t sites = std::ssize(data_.wanted);
  const std::int64_t reach = std::min(kReach, sites * kMostLaps);
  std::vector<std::int64_t> column_of(data_.problem.size());
  for (std::int64_t at = 0; at < sites; ++at) column_of[data_.wanted[at]] = at;
  const Tensor order = at::empty({batch, 1, sites}, at::kLong);
  const Tensor legs = at::empty({batch, sites, reach});
  parallel_for(batch, [&](std::int64_t item) {
    const std::vector<int>& route = layouts[item].order;
    for (std::int64_t at = 0; at < sites; ++at) {
      order.accessor<std::int64_t, 3>()[item][0][at] = column_of[route[at]];
      auto ahead = legs.accessor<float, 3>()[item][at];
      for (std::int64_t step = 0; step < reach; ++step)
        ahead[step] =
            static_cast<float>(leg_between(data_, route[at], route[(at + step + 1) % sites]));
    }
  });
  order_ = order.to(device).expand({batch, kMostLaps, sites});
  legs_ = legs.to(device);
}

Tensor LapObjective::travel(const Tensor& stops) const {
  const std::int64_t reach = legs_.size(2);
  // Each lap has a lane, which runs on into the start of the next lap.
  const Tensor in_order = stops.gather(2, order_);
  std::vector<Tensor> parts{in_order};
  for (std::int64_t left = reach; left > 0; left -= parts.back().size(2))
    parts.push_back(next_lap_.bmm(parts.back().slice(2, 0, left)));
  // A lane that has no lap makes every stop, so that its sweeps end at once.
  const Tensor lanes = (at::cat(parts, 2) + (1 - is_lap_).unsqueeze(2)).transpose(1, 2);
  return (ops::next_stop(lanes, legs_, kLeastChanceFollowed).transpose(1, 2) * in_order).sum(2);
}

LapObjective::Estimate LapObjective::operator()(const Tensor& logits, const Tensor& wait,
                                                double blur) const {
  const ServiceProblem& problem = data_.problem;
  const Tensor logs = (logits + barred_).log_softmax(1);
  const Tensor chances = logs.exp();
  const std::vector<Tensor> sums =
      incidence_.bmm(chances).split_with_sizes({kMostLaps, kMostDivisors}, 1);
  const Tensor& stops = sums[0];
  const Tensor& chance_of_visits = sums[1];

  const Tensor lap_travel = travel(stops);
  const Tensor at_sites = stops.matmul(service_and_cost_);
  const Tensor lap_times = lap_travel + at_sites.select(2, 0);
  const Tensor busy = lap_times.sum(1).clamp_min(1);
  const Tensor waiting = data_.may_wait ? busy * wait.exp() : 0 * wait;
  const Tensor period = busy + waiting;
  const Tensor cost = problem.cost_per_time * lap_travel.sum(1) + at_sites.select(2, 1).sum(1) +
                      problem.wait_cost * waiting;
  const Tensor earned =
      (chance_of_visits * rates_(period.unsqueeze(1) / visits_, blur)).sum({1, 2});
  const Tensor laps = is_lap_.sum(1);
  return {.value = problem.neglect_value() + earned - cost / period,
          .period = period,
          .entropy = -(chances * logs).sum({1, 2}) / logits.size(2),
          .unevenness = laps * (lap_times / busy.unsqueeze(1)).square().sum(1) - 1,
          .chances = chances};
}

}  // namespace rondo::service
