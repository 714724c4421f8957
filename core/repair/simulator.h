#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/repair/fleet.h"
#include "core/run/cutoff.h"
#include "core/run/random.h"

namespace rondo::repair {

/// One simulated life of a fleet. No failure that ends it is ever drawn. A trial follows the fleet
/// that survives, and carries the chance of having come so far, which has the same mean and much
/// less noise.
struct Trial {
  Trial(FleetState start, Random its_luck) : state(std::move(start)), luck(its_luck) {}

  FleetState state;
  Random luck;              ///< Fixes each asset's wear at each step, whatever the policy does.
  std::vector<int> repair;  ///< The policy's answer for this step.
  double alive = 1;
  std::vector<double> survival;  ///< `alive` after each step.
  double repairs = 0;            ///< Each repair is weighted by the chance that it is made.
  double spent = 0;
};

/// Fills in `repair` for each of a batch of trials. It may be called from several threads.
using RepairPolicy = std::function<void(std::span<Trial* const>)>;

/// Plays the trials side by side, each to the horizon or until `alive` is `negligible`.
void simulate(const Fleet& fleet, const RepairPolicy& policy, std::span<Trial> trials,
              double negligible = 1e-9);

/// What a policy achieves.
struct Survival {
  std::vector<double> lives;  ///< The expected steps completed, in each trial.
  std::vector<double> curve;  ///< The chance of completing 1, 2, ... steps.
  double repairs = 0;
  double spent = 0;
  /// If the trials had no time to reach their end, all these figures cover only this many steps.
  std::optional<int> cut_at;

  [[nodiscard]] double mean() const;
  [[nodiscard]] double standard_error() const;
  /// The standard error of the difference from a policy that had the same random draws.
  [[nodiscard]] double standard_error_against(const Survival& other) const;
  /// The standard deviation of the steps that a real fleet would complete.
  [[nodiscard]] double spread() const;
  /// Ranks policies by the mean, less `risk_aversion` times the spread. A tie goes to the policy
  /// with fewer repairs.
  [[nodiscard]] double merit(double risk_aversion) const;
};

/// Takes the mean over fleets with one horizon, each of which counts the same.
Survival over_fleets(const std::vector<Survival>& parts);

/// Tries each policy in the same `count` trials, or in as many as the cutoff allows. The first
/// policy always gets a few trials, even if they cannot be finished. A later policy is left out if
/// there is no time for it.
std::vector<Survival> measure(const Fleet& fleet, const std::vector<RepairPolicy>& policies,
                              int count, Random luck, const Cutoff& cutoff = Cutoff::never());

/// How many trials come to this much work, counted in steps of one asset.
int trials_within(const Fleet& fleet, double asset_steps, int least);

}  // namespace rondo::repair
