#pragma once

#include <vector>

#include "core/run/random.h"
#include "core/run/stopping.h"
#include "core/service/cycle/incumbent.h"
#include "core/service/cycle/search/search_data.h"

namespace rondo::service {

/// How the plans for a start are drawn. A plan is a period and a number of laps in it.
struct LapParams {
  int plans = 40;  ///< The best of this many is taken.
  int most_laps = 64;
  size_t most_stops = 20000;
  /// With this chance the period is the slowest pace. Otherwise it is that of any site.
  double slowest_period_chance = 0.5;
  /// With this chance the period is then multiplied, by 2 up to `greatest_multiple`.
  double multiple_chance = 0.15;
  int greatest_multiple = 3;
  /// With this chance the sites may overstep their paces, by a share of up to `most_overstep`.
  double overstep_chance = 0.4;
  double most_overstep = 0.5;
  /// With this chance there are laps enough for the quickest pace. Otherwise any site's sets them.
  double quickest_pace_chance = 0.6;
  double extra_lap_chance = 0.15;
  /// Neighbours on the tour share their laps in runs. A lap holds at least about this many runs.
  int fewest_runs = 3;
  double even_chance = 0.8;       ///< The chance that each site's visits must divide the laps.
  double crowd_out_chance = 0.5;  ///< The chance that sites too quick for the laps are left out.
};

/// Builds a start for the search from laps of one tour. Each site is visited on every lap, every
/// second lap and so on, as its pace asks, and waits may fill the laps up. It tries several periods
/// and numbers of laps, and returns the best.
CycleIncumbent best_dealt_laps(const CycleSearchData& data, const LapParams& params,
                               const std::vector<int>& tour, const std::vector<Time>& paces,
                               Random& random);

/// Adds waits wherever they raise the value, or lower the work at no loss.
CycleIncumbent with_useful_waits(const CycleSearchData& data, Schedule schedule);

/// Joins waits wherever that loses nothing: a few long breaks are easier to keep than many short.
/// At the deadline, the rest stay as they are.
Schedule with_fewer_waits(const ServiceProblem& problem, Schedule schedule,
                          const Deadline& deadline = {});

}  // namespace rondo::service
