#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "core/rota/model/rota.h"
#include "core/rota/model/trail.h"
#include "core/rota/rules/rule.h"
#include "core/rota/search/search_data.h"
#include "core/run/random.h"

namespace rondo::rota {

/// What the search charges, in payoff for each cycle, besides the problem's own costs.
struct Prices {
  /// Any cost from kDear on is out of the question. Even a tiny share of kForbidden is that much.
  static constexpr double kDear = 1e40;
  static constexpr double kForbidden = 1e80;

  /// This is for a unit of travel or service. It leads towards short tours where the value is flat,
  /// and the time saved is then free to cure lateness.
  double work = 0;
  double overdue = 0;  ///< This is for each day by which a first visit is late.
  /// The search may pass through rotas that overload a crew, use a move that does not exist, or
  /// overrun a shift that has neither windows nor breaks.
  double overload = kForbidden;
  double overrun = kForbidden;
  double missing_move = kForbidden;
  /// Leaving out each required site costs this. If it is empty, they are placed at any cost.
  std::span<const double> absence;
  /// This is charged on every visit. It makes sites take as little room as their contracts allow.
  double visit = 0;
  double fullness =
      0;  ///< A new visit is charged this, times the square of the share of its shift that is used.
  /// Insertions may break these rules. That shows whether one of them is what keeps a site out.
  const TourRule* waived = nullptr;
  bool waives_skills = false;
  bool waives_open = false;

  static Prices for_work(const RotaSearchData& data, double work) {
    return {.work = work, .overdue = data.params.insertion.overdue_visits * work * data.visit_time};
  }
};

/// Prices a move by its travel and by its whole time.
struct MovePrice {
  double per_travel = 0;
  double per_time = 0;
  double missing = 0;

  MovePrice(const RotaSearchData& data, const Prices& prices)
      : per_travel(data.problem.base.cost_per_time),
        per_time(prices.work),
        missing(prices.missing_move) {}

  double operator()(int travel, int move) const {
    return (travel == RotaSearchData::kNoMove ? missing : per_travel * travel) + per_time * move;
  }
};

/// A place for one more visit. A reload may come with it, just before or just after.
struct Insertion {
  static constexpr int kNoReload = -1;

  double cost = std::numeric_limits<double>::infinity();
  int slot = 0;
  int position = 0;
  int reload = kNoReload;
  bool reload_first = false;

  [[nodiscard]] int stops() const { return reload == kNoReload ? 1 : 2; }
  /// Gives the first or the second of those stops.
  [[nodiscard]] int stop(int index, int site) const {
    return reload != kNoReload && reload_first == (index == 0) ? reload : site;
  }
};

/// Gives what a slot's new tour costs the other shifts of its day. It is infinite if they forbid
/// it.
using DayPrice = std::function<double(int slot, const Tour& tour)>;

/// What the search for a site's place is told.
struct Candidate {
  int site = 0;
  const Prices& prices;
  Random& random;
  const DayPrice&
      day_price;  ///< It is empty where the shifts of a day do not depend on each other.
};

/// One shift's tour, with what it takes to price a change in constant time.
class Route {
 public:
  /// `fair_fill` is the share of a shift past which its work counts as uneven.
  Route(const RotaSearchData& data, int slot, double fair_fill = 0);

  [[nodiscard]] const Tour& tour() const { return tour_; }
  [[nodiscard]] int size() const { return static_cast<int>(tour_.size()); }
  [[nodiscard]] int position_of(int site) const {
    return static_cast<int>(std::ranges::find(tour_, site) - tour_.begin());
  }
  [[nodiscard]] bool keeps_hours() const { return duration_ <= longest_; }
  /// Whether it keeps the rules that the search never trades for a price: windows, breaks, the last
  /// reload and tour rules.
  [[nodiscard]] bool keeps_strict_rules() const {
    return (!is_timed_ || keeps_hours()) && verdict_.allowed && !lacks_last_reload_;
  }
  /// By how much its work is longer than a shift allows.
  [[nodiscard]] Time overrun() const { return overrun_with(0); }
  [[nodiscard]] double overload() const { return overload_; }
  [[nodiscard]] int missing_moves() const { return missing_moves_; }
  [[nodiscard]] bool can_be_driven() const {
    return keeps_strict_rules() && keeps_hours() && missing_moves_ == 0;
  }
  /// Whether the crew can make its moves in time, but could not without the visit at this position.
  [[nodiscard]] bool depends_on(int position) const;
  [[nodiscard]] Time busy() const { return busy_; }
  [[nodiscard]] double wages() const { return wages_for(duration_); }
  /// It includes the wages.
  [[nodiscard]] Tally tally() const;

  void assign(const Tour& tour);
  /// Puts these stops in the place of `count` others, from `position` on.
  void replace(int position, int count, std::span<const int> sites);

  /// Improves on `best` if the site has a cheaper position here that keeps the strict rules. It
  /// overlooks a position now and then. The caller must see that this slot may serve the site.
  void find_insertion(const Candidate& candidate, double surcharge, Insertion& best) const;
  /// Gives what the visit at this position costs, by the same measure.
  [[nodiscard]] double cost_of(int position, const Prices& prices) const;

 private:
  class Scan;

  /// The depot comes first, and the crew's end last.
  struct Stop {
    int site = 0;
    int service = 0;
    int reloading = 0;  ///< This time comes on top of the move.
    int travel = 0;     ///< It leads to the next stop.
    int move = 0;       ///< This is all three together.
    /// The crew can start here no sooner and no later than this. An untimed route has neither.
    int earliest = 0, latest = 0;

    [[nodiscard]] Hop hop(int way) const {
      return {service + reloading, std::max(1, service + way) + reloading};
    }
  };

  /// What a crew that reloads has on board as it leaves a stop, and by the next reload.
  struct Cargo {
    double so_far = 0;
    double in_all = 0;
  };

  [[nodiscard]] Stop stop_at(int site) const;
  [[nodiscard]] std::span<const Hours> windows_of(int site) const {
    return data_->problem.starts(site, day_);
  }
  [[nodiscard]] std::span<const Passage> ways_on_from(int stop) const {
    return backward_.at(size() + 1 - stop);
  }
  [[nodiscard]] double load_around(int stop) const {
    return cargo_.empty() ? load_ : cargo_[stop].in_all;
  }
  [[nodiscard]] double wages_for(int duration) const {
    return is_paid_ && duration != kNoDuration ? data_->problem.wages(*crew_, duration) : 0;
  }
  [[nodiscard]] Time overrun_with(Time more) const {
    return std::max<Time>(0, busy_ + more - working_time_);
  }
  [[nodiscard]] double opening_cost() const {
    return crew_->shift_cost + data_->problem.base.sites[crew_->end()].visit_cost;
  }

  /// Gives the least travel that the site would add anywhere, and where.
  [[nodiscard]] std::pair<int, int> least_detour(int site) const;
  void sum_up();
  void sum_cargo();
  /// The trails still hold for so many stops at each end.
  void retime(int first_stops, int last_stops);
  /// How long the shift would take without the visit at this position, or kNoDuration.
  [[nodiscard]] int duration_without(int position) const;
  [[nodiscard]] double workload_imbalance_cost(Time more) const;

  const RotaSearchData* data_;
  const Crew* crew_;
  int slot_, day_;
  double fair_fill_;
  int working_time_;
  /// With neither windows nor breaks, a shift takes as long as its work, and needs no trails.
  bool is_timed_;
  bool is_paid_;
  int longest_;  ///< This limits the duration.
  Tour tour_;
  std::vector<Stop> stops_;
  std::vector<Cargo> cargo_;  ///< It is empty unless the crew may reload.
  ForwardTrail forward_;
  BackwardTrail backward_;
  Time busy_ = 0;
  int duration_ = 0;
  double cost_ = 0;  ///< That of the travel and the reloads.
  double load_ = 0;
  double overload_ = 0;
  int missing_moves_ = 0;
  bool lacks_last_reload_ = false;
  TourVerdict verdict_;
};

}  // namespace rondo::rota
