#pragma once

#include <span>
#include <vector>

namespace rondo::repair {

/// The time between two inspections of an asset.
struct Spell {
  int asset = 0;
  double steps = 0;
  double fall = 0;  ///< It may be a little below 0, since inspectors differ.
  double end_day = 0;
  bool repaired = false;
  double first_condition = 0;
};

/// The mean loss of condition in a step.
struct WearRates {
  double pooled = 0;
  std::vector<double> own;  ///< Each asset's own rate.
  double variance = 0;      ///< The variance of one step's loss around an asset's own rate.
};

/// Each asset's rate is its own record's, drawn towards the pooled one by as much as chance could
/// explain the difference (Bühlmann and Straub's credibility). A spell counts half for
/// each `half_life_days` of its age. `spells` are in the order of their ends, and hold no repairs.
WearRates estimate_rates(std::span<const Spell> spells, int assets, double half_life_days);

/// The half-life with which the earlier spells best predict the later ones. It is infinite unless
/// wear has clearly changed over the years.
double choose_half_life(std::span<const Spell> spells, int assets);

/// How many of the spells end before the dates that hold about their latest quarter.
size_t earlier_count(std::span<const Spell> spells);

struct Errors {
  double mean_absolute = 0;
  double root_mean_square = 0;
};
/// The errors in predicting each spell's last condition from its first, by a rate for each asset.
Errors forecast_errors(std::span<const Spell> spells, const std::vector<double>& rates);

/// The Weibull shape for which floor(X) has about this variance, given its mean.
double weibull_shape_for(double mean, double variance);
/// The Weibull scale for which floor(X) has this mean.
double weibull_scale_for(double mean, double shape);

}  // namespace rondo::repair
