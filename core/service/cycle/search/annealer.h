#pragma once

#include <string>

#include "core/run/random.h"
#include "core/search/geometric_schedule.h"
#include "core/search/state_archive.h"
#include "core/search/work_budget.h"
#include "core/service/cycle/incumbent.h"
#include "core/service/cycle/search/replanner.h"
#include "core/service/cycle/search/search_data.h"

namespace rondo::service {

/// How an annealer cools. Both parts are relative to a price of time: the temperature is a multiple
/// of what a short move costs at that price, and the work price is a multiple of the price itself.
struct CoolingPlan {
  GeometricSchedule temperature;
  GeometricSchedule work_price;
};

struct CycleCoolingParams {
  /// Where the bound finds that time is scarce, this share of the annealers uses its price of time.
  double scarce_chance = 0.85;
  CoolingPlan scarce{.temperature = {0.3, 0.03}, .work_price = {0.3, 0.03}};
  /// The others price time at what all sites earn, which is the most that a delay could cost.
  CoolingPlan roomy{.temperature = {0.05, 0.0005}, .work_price = {0.2, 0.01}};
  /// An annealer that replans uses the typical price instead, if every payoff is concave.
  CoolingPlan replanning{.temperature = {0.8, 0.03}, .work_price = {0.02, 0.002}};
  /// Otherwise this takes the place of `scarce`. It starts hotter, since whole payoffs come and go.
  CoolingPlan replanning_if_not_concave{.temperature = {0.9, 0.03}, .work_price = {0.3, 0.03}};
  /// The first temperature is drawn, and may be higher or lower by this factor. The best one is
  /// harder to foresee with fewer than `few_sites`, so the spread is wider there.
  double spread = 1.5;
  double spread_with_few_sites = 4;
  int few_sites = 20;
};

/// The share of edits whose change of the period is made up for. It is 0 for an annealer that
/// starts without waits, unless a payoff is not concave.
struct KeepPeriodParams {
  double usual = 0.9;
  /// With payoffs that are not concave, a short schedule needs more freedom to find its period.
  double when_short = 0.4;
  size_t short_stops = 20;
};

/// An edit's quick price follows tangents. It can miss a good edit, above all where a payoff jumps,
/// so some edits skip it and are scored whole.
struct UnpricedParams {
  /// In a schedule of n stops, an edit skips the price if two draws succeed. Their chances are
  /// these numbers over n, so a long schedule seldom pays for it.
  int first_draw_stops = 4;
  double second_draw_stops = 20;
  /// Where the first draw fails and a payoff is not concave, it still skips with this chance.
  double chance_if_not_concave = 0.3;
};

/// A hot annealer must not drift into ever longer schedules. It may grow to `factor` times the
/// number of sites and of the short moves that fill the longest horizon, up to `most_stops`.
struct GrowthLimitParams {
  double factor = 4;
  double most_stops = 5000;
};

/// The nanoseconds that a counted run charges for each part of a step.
struct CycleStepCosts {
  double proposal = 70;
  double scoring = 100;
  double for_each_stop = 8;  ///< This is charged once for scoring, and again for accepting.
  double linking_a_stop = 20;
};

/// How an annealer uses the Replanner, where time or money binds.
struct ReplanUseParams {
  /// This share of the slices goes to replanning, and the rest to edits.
  double share = 0.85;
  double share_if_not_concave = 0.6;
  /// The schedule is scored once for each batch of moves. A batch has one more move for each so
  /// many stops, so a move's part of that cost does not grow. Where a payoff is not concave, the
  /// price of time can be far out, so each move is scored.
  int stops_per_move = 200;
  /// There the price of time is drawn for each move, between these multiples of the typical one.
  double least_price = 0;
  double greatest_price = 1.5;
  ReplanParams moves;
};

/// What the search knows when it starts an annealer.
struct CycleSituation {
  bool bound_is_met = false;  ///< Only the work is left to lower, so the start keeps its waits.
  bool binds = false;         ///< Time or money limits the value, so replanning pays.
};

struct CycleAnnealerParams {
  CycleCoolingParams cooling;
  KeepPeriodParams keep_period;
  UnpricedParams unpriced;
  GrowthLimitParams growth;
  ReplanUseParams replan;
  CycleStepCosts costs;
};

/// One run of simulated annealing over schedules. Each step is an edit from the MoveGenerator, or a
/// batch of moves from the Replanner, and the Scorer has the last word on it.
class CycleAnnealer {
 public:
  /// Draws its own temperatures, so that the annealers of an epoch differ.
  CycleAnnealer(const CycleSearchData& data, const CycleAnnealerParams& params, Schedule start,
                CycleSituation situation, Random& random);
  CycleAnnealer(const CycleSearchData& data, const CycleAnnealerParams& params,
                const Checkpoint& checkpoint, const std::string& name);

  /// Starts from this schedule instead, if it beats the best so far.
  void offer_start(Schedule start);
  /// Anneals until the budget is used up, at the temperature for `progress`, from 0 to 1.
  void anneal(const Advice& advice, double progress, WorkBudget& budget, Random& random);

  [[nodiscard]] const CycleIncumbent& best() const { return best_; }
  void save(Checkpoint& checkpoint, const std::string& name) const;

 private:
  struct State {
    GeometricSchedule temperature;
    /// This charge on travel and service leads towards shorter routes where the value is flat. The
    /// time that is saved is then free to cure lateness.
    GeometricSchedule work_price;
    double keep_period = 0;  ///< See KeepPeriodParams.

    void lay_out(StateArchive& archive) {
      archive.array<double>(".temper", temperature.first, temperature.last, work_price.first,
                            work_price.last, keep_period);
    }
  };

  class Walk;

  void draw_cooling(Random& random);
  void prepare_start(bool keeps_waits);
  void edit(Walk& walk, WorkBudget& budget, Random& random) const;
  void replan(Walk& walk, WorkBudget& budget, Random& random) const;
  [[nodiscard]] size_t most_stops() const;
  [[nodiscard]] bool skips_price(int stops, Random& random) const;

  const CycleSearchData& data_;
  CycleAnnealerParams params_;
  Schedule current_;
  CycleIncumbent best_;
  State state_;
  bool replans_ = false;
};

}  // namespace rondo::service
