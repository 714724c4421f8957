#pragma once

#include <vector>

#include "core/programme/policies.h"
#include "core/programme/result.h"
#include "core/run/random.h"

namespace rondo::programme {

/// Sums over the trials in which an asset was repaired in some step.
struct RepairTally {
  int repairs = 0;
  int replacements = 0;
  double before = 0;
  double after = 0;
};

struct Simulation {
  std::vector<double> values;  ///< One for each trial.
  Forecast forecast;

  [[nodiscard]] double value() const;
};

/// The trials that take about `work` steps of one asset.
int trials_within(const Portfolio& portfolio, double work);

/// Every policy meets the same luck. `tallies`, if given, gets one for each step and asset.
Simulation simulate(const Portfolio& portfolio, const Policy& policy, int trials, Random luck,
                    std::vector<std::vector<RepairTally>>* tallies = nullptr);

/// The weighted shares and the mean of these conditions.
StepForecast survey(const Portfolio& portfolio, const std::vector<std::uint8_t>& conditions);

}  // namespace rondo::programme
