#pragma once

#include <vector>

#include "core/run/random.h"
#include "training/tasks/cycle/lap_objective.h"

namespace rondo::service {

struct LapStartParams {
  /// A batch has as many strategies as make about this many sites, within the next two numbers.
  int sites_in_a_batch = 4000;
  int fewest_strategies = 2;
  int most_strategies = 12;
  /// The strategies of a batch share this many new orders. Each takes these nominal seconds for
  /// each site.
  int orders = 2;
  double order_seconds_per_site = 1e-4;
  /// An order is a tour of the most frequent sites, whose share of all is drawn from this to 1.
  double least_share_toured = 0.05;
  std::vector<int> lap_counts{8, 12, 16, 6};
  /// The time of a first lap is drawn from the paces of the sites, between these two quantiles.
  double quickest_lap = 0.02;
  double slowest_lap = 0.4;
  /// Later periods are drawn within this factor of the guide's, scaled by the number of laps.
  double period_spread = 1.4;
  /// This share of each later batch starts from the guide's own patterns, with this lead in logits.
  double guided_share = 0.25;
  double guided_lead = 6;
  double noise = 1.5;        ///< Each logit is drawn from within this of where it would be.
  double first_wait = 0.05;  ///< This is a share of the time at work.
};

/// Where one lap strategy starts.
struct LapStart {
  LapLayout layout;
  double period = 1;
  std::vector<double> logits;  ///< [patterns, wanted sites]
};

/// Draws a batch of starts. Without a guide, they spread over what the bound's paces suggest.
std::vector<LapStart> draw_lap_starts(const CycleSearchData& data, const LapPlan& guide,
                                      const LapStartParams& params, const Random& random);

}  // namespace rondo::service
