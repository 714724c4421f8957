#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/rota/search/incumbent.h"
#include "core/rota/search/working_rota.h"
#include "core/search/geometric_schedule.h"
#include "core/search/state_archive.h"
#include "core/search/work_budget.h"

namespace rondo::rota {

/// A number that is one thing where the crews have room to spare, and another where room is scarce.
struct ByScarcity {
  double roomy = 0;
  double scarce = 0;

  /// Blends the two geometrically, for a scarcity from 0 to 1.
  [[nodiscard]] double at(double scarcity) const {
    return GeometricSchedule{roomy, scarce}.at(scarcity);
  }
};

/// How a rota's scarcity is judged. It needs both full shifts and sites that go short.
struct ScarcityParams {
  double least_fill = 0.8;   ///< Room is not scarce until the shifts are this full.
  double fill_range = 0.15;  ///< It can be wholly scarce once they are fuller by this much.
  /// It is wholly scarce once the sites lose this share of what their visits are worth.
  double lost_share = 0.04;
};

/// The temperatures, as travel times. Where there is room, they are multiples of a short move.
/// Where room is scarce, sites must outbid each other, so they are multiples of a visit's worth.
struct RotaTemperatureParams {
  double first_roomy = 6;          ///< This is drawn, and is then scaled by the leisure squared.
  double first_spread = 1.3;       ///< The draw may be higher or lower by this factor.
  double least_first_roomy = 0.1;  ///< This is added to the draw.
  double last_roomy = 0.05;
  double first_scarce = 0.9;  ///< This is scaled by the root of the leisure.
  double last_scarce = 0.1;
};

/// The charge on travel and service, as a multiple of the natural work price.
struct WorkPriceParams {
  double first_roomy = 0.01;
  double first_roomy_at_leisure = 0.09;  ///< This is added, scaled by the leisure cubed.
  double first_scarce = 1;
  ByScarcity spread{2, 1.6};        ///< The draw may be higher or lower by this factor.
  ByScarcity last_share{0.2, 0.7};  ///< The last price, as a share of the first.
  /// The price is capped so that `prefer.same_days` is worth this many first temperatures.
  /// Otherwise a hot annealer would find it cheap to move customers off their days.
  double temperatures_for_a_moved_day = 4;
  /// From this progress on, the price drops to `final_share` of itself, so that no value is given
  /// up for less work.
  double final_stretch = 0.96;
  double final_share = 1e-3;
};

/// The prices of breaking a rule, which adapt as the annealer goes.
struct PenaltyParams {
  /// Prices are revised after this many steps, or after so many for each customer if that is fewer.
  int steps_between_updates = 200;
  int steps_for_each_customer = 10;
  /// At first, an overload of one mean customer's load costs this many short moves.
  double first_overload = 3;
  /// A unit of overrun costs this many units of travel at first, and never less. Only the far tours
  /// can overrun, so a price that fell until enough did would let those grow past mending.
  double least_overrun = 2;
  /// Each price aims at a mean number of breaches: at first this many for each shift that is
  /// worked, and from `settled_at` of the way on `last_breaches` in all. Rotas that break many
  /// rules a little can change their shape, and only the last part of an epoch needs to find whole
  /// ones.
  double first_breaches_per_shift = 0.5;
  double first_breaches_with_windows =
      0.1;  ///< Windows stay strict, and make breaches hard to mend.
  double last_breaches = 0.7;
  double settled_at = 0.8;
  /// A price is multiplied by exp(r·(b - a)/(b + a)), for b breaches and an aim of a. The rate r is
  /// this over the root of the shifts that are worked, since a large rota answers slowly.
  double rate = 0.09;
  /// If the aim is the last and no step kept the rule, r is multiplied by this. A sudden rise
  /// spoils the rota's shape, so it is quick only when the epoch is about to end.
  GeometricSchedule haste_when_stuck{2.5, 15};
  double hurries_from = 0.9;
  double least_price = 1e-6;
  double greatest_price = 1e12;
  /// Leaving out a required site first costs the worth of this many visits, beyond its own shifts.
  double first_absence = 20;
  double absence_growth = 1.05;      ///< The price grows by this at each update that finds it out.
  double most_absence_growth = 1e3;  ///< It stops growing at this multiple of its first price.
  /// While a required site is out, this share of the steps charges every visit `crowding_price`
  /// times a visit's worth, so that the other sites take as little room as they may.
  double crowding_chance = 0.3;
  double crowding_price = 10;
  /// Where gaps stretch, this share of the steps charges every visit what one is worth to a random
  /// site as it stands, within this factor. Otherwise the first site to be placed would take all
  /// the room.
  double sharing_chance = 0.6;
  double sharing_spread = 1.5;
};

struct RotaAnnealerParams {
  /// An annealer with these seconds for each visit has a leisure of 1. With less time it starts
  /// cooler: its leisure is the root of the share that it has.
  double leisurely_seconds = 0.01;
  /// Districts are used if they keep the sites of this share of the visits whole, and else only
  /// that often.
  double enough_kept_whole = 0.6;
  ScarcityParams scarcity;
  RotaTemperatureParams temperature;
  WorkPriceParams work_price;
  PenaltyParams penalty;
  /// A counted run charges these nanoseconds for each position that the inserter looks at, and
  /// charges each step as much as `positions_for_a_step` more.
  double position_nanoseconds = 15;
  double positions_for_a_step = 300;
};

/// One run of simulated annealing over rotas. Each step is a ruin and recreate.
class RotaAnnealer {
 public:
  /// Draws its own temperatures and prices, so that the annealers of an epoch differ. `seconds` is
  /// the length of that epoch.
  RotaAnnealer(const RotaSearchData& data, const RotaAnnealerParams& params, Rota start,
               double seconds, Random& random);
  RotaAnnealer(const RotaSearchData& data, const RotaAnnealerParams& params,
               const Checkpoint& checkpoint, const std::string& name);

  /// Anneals until the budget is used up, at the temperature for `progress`, from 0 to 1.
  void anneal(double progress, WorkBudget& budget, Random& random);

  /// Makes these annealers share the first one's rota for one slice, each with a district of its
  /// own.
  static void divide_work(std::span<RotaAnnealer> team, Random& random);
  /// Puts together what they did in that slice.
  static void merge_work(std::span<RotaAnnealer> team);

  [[nodiscard]] const Rota& current() const { return current_; }
  [[nodiscard]] const RotaIncumbent& best() const { return best_; }
  void save(Checkpoint& checkpoint, const std::string& name) const;

 private:
  struct State {
    GeometricSchedule temperature;  ///< This is a travel time.
    GeometricSchedule work_price;
    /// These are travel times too. They rise while their rule is broken, and fall while it is kept.
    double overload_price = 0;
    double missing_move_price = 0;

    void lay_out(StateArchive& archive) {
      archive.array<double>(".temper", temperature.first, temperature.last, work_price.first,
                            work_price.last, overload_price, missing_move_price);
    }
  };

  /// How one rule has fared since the last update of the prices.
  struct Breaches {
    int total = 0;
    int steps = 0;  ///< So many steps ended with at least one.

    void add(int count) {
      total += count;
      steps += count > 0 ? 1 : 0;
    }
  };

  struct Violations {
    int steps = 0;
    Breaches overload, overrun, missing_move;
  };

  void draw_schedules(double seconds, Random& random);
  [[nodiscard]] double first_absence_price(int site) const;
  /// Adds to `rise` what the last step changed in the cost of required sites that are left out.
  [[nodiscard]] double with_absences(double rise, const WorkingRota& working) const;
  [[nodiscard]] double draw_visit_price(const WorkingRota& working, Random& random) const;
  void update_prices(const Violations& violations, double progress, const WorkingRota& working);

  const RotaSearchData& data_;
  RotaAnnealerParams params_;
  Rota current_;
  RotaIncumbent best_;
  District district_;  ///< It lasts for one slice.
  Rota found_;         ///< This is the best of that slice that kept all rules in the district.
  State state_;
  double overrun_price_;  ///< It is a travel time too. A checkpoint may lack it.
  /// For each site, what leaving it out costs if it is required. It rises while the site is out.
  std::vector<double> absence_prices_;
};

}  // namespace rondo::rota
