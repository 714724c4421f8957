#pragma once

#include <vector>

#include "core/run/random.h"
#include "core/search/work_budget.h"
#include "core/service/cycle/search/lap_model.h"

namespace rondo::service {

struct LapMoveParams {
  int most_ruined = 14;  ///< A ruin takes from one to so many sites.
  /// With this chance it takes the sites nearest to one. Otherwise it takes strings of the ring.
  double radial_chance = 0.3;
  int longest_string = 8;
  /// With this chance a string follows one lap, and so skips the sites that the lap skips.
  double one_lap_chance = 0.3;
  /// With this chance the sites with most visits go back first. Otherwise the order is random.
  double frequent_first_chance = 0.5;
  int anchors = 6;  ///< A site may go before or after so many of the nearest sites in the ring.
  double blink_chance = 0.03;  ///< The chance that a place is overlooked.
  /// Neighbours share a detour that none would pay for alone. So with this chance the first site
  /// to go back is charged a random share of its travel, and the later ones ever more of theirs.
  double discount_chance = 0.5;
  /// The price of time is drawn anew for each move, and may be higher or lower by this factor.
  double price_spread = 1.2;

  /// A counted run charges these nanoseconds.
  double cost_of_move = 500;
  double cost_of_place_on_lap = 16;
  double cost_of_table_entry = 100;
};

/// Ruin and recreate on laps, after Christiaens and Vanden Berghe (2020): takes out some sites that
/// lie close together, and puts each back at its best place and pattern, at the present price of
/// time. The cost of a move grows with the number of laps, and not with their length.
class LapMoves {
 public:
  LapMoves(const CycleSearchData& data, const LapMoveParams& params,
           const LapModelParams& model_params, const LapPlan& plan);

  /// Makes one move, and keeps it if it gains at least `least_gain` in a period, when each unit of
  /// busy time is charged `work_price` as well.
  void step(double least_gain, double work_price, WorkBudget& budget, Random& random);

  [[nodiscard]] const LapModel::Estimate& estimate() const { return estimate_; }
  [[nodiscard]] LapPlan plan() const;

 private:
  struct Placement {
    int site = 0;
    int place = 0;
    LapPattern pattern;
  };
  /// What a unit of each kind of time costs.
  struct Prices {
    double travel = 0;
    double service = 0;
  };

  void centre_model();
  void take_out(int site);
  void ruin(Random& random);
  void find_places(int site, Random& random);
  [[nodiscard]] Placement best_placement(int site, const Prices& prices);
  void recreate(double work_price, WorkBudget& budget, Random& random);
  [[nodiscard]] LapModel::Earnings earnings_after_move() const;
  void undo();

  const CycleSearchData& data_;
  LapMoveParams params_;
  LapModelParams model_params_;
  LapRing ring_;
  LapModel model_;
  LapModel::Earnings earnings_;
  LapModel::Estimate estimate_;

  std::vector<Placement> ruined_;  ///< Where the sites of this move were. Some were not visited.
  std::vector<Placement> queue_;   ///< The same sites, in the order in which they go back.
  std::vector<Placement> placed_;
  std::vector<int> places_;
  std::vector<double> detours_;  ///< For each lap.
  std::vector<double> worths_;   ///< For each number of visits.
};

}  // namespace rondo::service
