#pragma once

#include <string>
#include <vector>

#include "core/search/geometric_schedule.h"
#include "core/search/incumbent.h"
#include "core/service/cycle/search/lap_moves.h"

namespace rondo::service {

/// Plans are ranked by the exact score of their schedules.
struct LapRanking {
  using Problem = CycleSearchData;
  using Solution = LapPlan;
  using Score = service::Score;

  static Score score(const CycleSearchData& data, const LapPlan& plan) {
    return service::score(data.problem, schedule_of(data.paths, plan));
  }
  static bool beats(const CycleSearchData& /*data*/, const LapPlan& /*challenger*/,
                    const Score& its_score, const Score& incumbent) {
    return its_score.beats(incumbent);
  }
};

using LapIncumbent = Incumbent<LapRanking>;

/// How a plan is drawn where there is none to start from.
struct LapDrawParams {
  std::vector<int> laps{4, 8, 6, 8, 12};  ///< Each entry is as likely as any other.
  /// The site with the median pace is on this share of the laps, or more or less by `spread`.
  double median_share = 0.55;
  double spread = 1.4;
  int run = 20;  ///< So many neighbours on the tour share their laps.
};

struct LapAnnealerParams {
  /// These are multiples of what a short move on each lap costs at the typical price of time.
  GeometricSchedule temperature{0.6, 0.04};
  /// This share of that price is charged for work, which keeps routes short where time is free.
  double work_price = 0.01;
  LapDrawParams draw;
  LapModelParams model;
  LapMoveParams moves;
};

/// Deals the sites of a tour to laps, each as often as its pace asks. The plan visits a site.
LapPlan draw_lap_plan(const CycleSearchData& data, const LapDrawParams& params,
                      const std::vector<int>& tour, Random& random);

/// One run of simulated annealing over lap plans. The number of laps stays, and the period follows
/// the plan.
class LapAnnealer {
 public:
  /// `start` must visit a site.
  LapAnnealer(const CycleSearchData& data, LapAnnealerParams params, LapPlan start);
  LapAnnealer(const CycleSearchData& data, LapAnnealerParams params, const Checkpoint& checkpoint,
              const std::string& name);

  /// Anneals until the budget is used up, at the temperature for `progress`, from 0 to 1. Only the
  /// plan that it ends with is scored exactly.
  void anneal(double progress, WorkBudget& budget, Random& random);

  [[nodiscard]] const LapIncumbent& best() const { return best_; }
  void save(Checkpoint& checkpoint, const std::string& name) const;
  [[nodiscard]] static bool is_in(const Checkpoint& checkpoint, const std::string& name);

 private:
  const CycleSearchData& data_;
  LapAnnealerParams params_;
  LapPlan current_;
  LapIncumbent best_;
};

}  // namespace rondo::service
