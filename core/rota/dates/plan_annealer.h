#pragma once

#include <vector>

#include "core/rota/dates/agenda.h"
#include "core/rota/rules/broken_rules.h"
#include "core/rota/search/inserter.h"
#include "core/search/geometric_schedule.h"
#include "core/search/incumbent.h"
#include "core/search/work_budget.h"

namespace rondo::rota {

struct PlanAnnealerParams {
  /// A change is worth this many whole shifts, so that no visit moves just to save travel.
  double shifts_for_a_change = 4;
  double work_price_share = 0.1;  ///< Where travel costs, time costs this share of that on top.
  /// A booked visit that starts an hour sooner or later costs this share of a change. A whole shift
  /// costs at most the second, so that no visit moves to another day for the sake of times.
  double retimed_hour = 0.03;
  double most_for_retiming = 0.3;
  GeometricSchedule temperature{0.15, 0.002};  ///< Its unit is a change.
  /// A seed is the worst off of up to so many sites, and up to so many others move along with it.
  int seed_draws = 3;
  int most_companions = 4;
  /// A string of booked visits is cut to make room for the seed. The first chance holds if it would
  /// gain a change or more by having the crews to itself, and the second if not.
  double room_chance = 0.7;
  double room_chance_when_content = 0.1;
  int longest_string = 4;
  double day_noise = 0.3;  ///< The day for that is the seed's best, at prices that vary so much.
  int steps_between_looks = 50;  ///< The sites that are not settled are listed anew this often.
  /// These are the nominal nanoseconds for a position that is tried, and for a site that is placed.
  double position_nanoseconds = 15;
  double site_nanoseconds = 8000;
};

/// A plan's search, as the rota's moves see it: the dated problem, and the agenda in its prices.
class PlanProblem : public DayPolicy {
 public:
  PlanProblem(const RotaSearchData& its_data, const Agenda& its_agenda,
              const WrittenRota& its_booked, const PlanAnnealerParams& its_params);

  [[nodiscard]] double crew_surcharge(int site, int slot) const override {
    return change_price * agenda.crew_price(site, slot);
  }
  [[nodiscard]] Days choose_days(int site, std::span<const double> costs) const override;

  /// Gives what the shifts cost, counted in changes.
  [[nodiscard]] double routing_price(const Tally& tally) const {
    return (prices.work * static_cast<double>(tally.busy) - tally.earned) / change_price;
  }
  /// Gives the price of the times that this tour would change.
  [[nodiscard]] double retiming_price(int slot, const Tour& tour) const;
  /// Gives the site's best days if it had the crews to itself, with some noise on their prices.
  [[nodiscard]] Agenda::Match best_alone(int site, double noise, Random& random) const;

  const RotaSearchData& data;
  const Agenda& agenda;
  const WrittenRota& booked;
  PlanAnnealerParams params;
  Prices prices;
  double change_price = 0;
  std::vector<double> least_prices;  ///< No plan gives a site a lower price than this.
};

struct PlanRanking {
  using Problem = PlanProblem;
  using Solution = Rota;
  struct Score {
    double price = std::numeric_limits<double>::infinity();
    /// Whether some site is a change or more above its least price.
    bool falls_short = true;
  };

  static Score score(const PlanProblem& problem, const Rota& rota);
  static bool beats(const PlanProblem& /*problem*/, const Rota& /*challenger*/,
                    const Score& its_score, const Score& incumbent) {
    constexpr double kRounding = 1e-7;
    return its_score.price < incumbent.price - kRounding;
  }
};

/// Simulated annealing by ruin and recreate, around the visits that are not where they were booked.
/// Unlike the rota's, it keeps every rule of shifts at every step.
class PlanAnnealer {
 public:
  /// The rota must keep those rules.
  PlanAnnealer(const PlanProblem& problem, const Rota& start);

  /// Gives each site that is not settled its best days once, the worst off first.
  void place_unsettled(Random& random);
  void anneal(double progress, WorkBudget& budget, Random& random);

  [[nodiscard]] const Incumbent<PlanRanking>& best() const { return best_; }
  [[nodiscard]] std::vector<int> unsettled() const;

 private:
  [[nodiscard]] double excess(int site) const {
    return site_prices_[site] - problem_.least_prices[site];
  }
  void loosen(int site);
  void loosen_companions(int seed, const std::vector<int>& unsettled, Random& random);
  void make_room_for(int seed, Random& random);
  /// Keeps the changes since the last commit if they keep the rules and raise the price by less
  /// than this. Otherwise it undoes them.
  void commit_if_within(double allowed_rise);

  const PlanProblem& problem_;
  WorkingRota working_;
  std::vector<double> site_prices_, retiming_prices_;
  std::vector<char> settled_;
  double price_ = 0;
  std::vector<int> loose_;
  Incumbent<PlanRanking> best_;
};

}  // namespace rondo::rota
