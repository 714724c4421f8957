#pragma once

#include <limits>
#include <span>
#include <vector>

#include "core/rota/model/rota.h"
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
  /// The search may pass through rotas that overload a crew or use a move that does not exist.
  double overload = kForbidden;
  double missing_move = kForbidden;
  /// Leaving out each required site costs this. If it is empty, they are placed at any cost.
  std::span<const double> absence;
  /// This is charged on every visit. It makes sites take as little room as their contracts allow.
  double visit = 0;
  /// Insertions may break this rule. That shows whether it is what keeps a site out.
  const TourRule* waived = nullptr;

  static Prices for_work(const RotaSearchData& data, double work) {
    return {.work = work, .overdue = data.params.insertion.overdue_visits * work * data.visit_time};
  }
};

/// One shift's tour, with what it takes to price a change in constant time.
class Route {
 public:
  struct Insertion {
    double cost = std::numeric_limits<double>::infinity();
    int slot = 0;
    int position = 0;
  };

  /// `fair_fill` is the share of a shift past which its work counts as uneven.
  Route(const RotaSearchData& data, int slot, double fair_fill = 0);

  [[nodiscard]] const Tour& tour() const { return tour_; }
  [[nodiscard]] int size() const { return static_cast<int>(tour_.size()); }
  [[nodiscard]] int position_of(int site) const {
    return static_cast<int>(std::ranges::find(tour_, site) - tour_.begin());
  }
  [[nodiscard]] bool keeps_hours() const {
    return stops_.front().earliest.in_time_for(stops_.front().latest) || tour_.empty();
  }
  /// Whether it keeps the rules that the search never trades for a price: hours and tour rules.
  [[nodiscard]] bool keeps_strict_rules() const { return keeps_hours() && verdict_.allowed; }
  [[nodiscard]] double overload() const { return crew_->overload(load_); }
  [[nodiscard]] int missing_moves() const { return missing_moves_; }
  [[nodiscard]] bool can_be_driven() const { return keeps_strict_rules() && missing_moves_ == 0; }
  /// Whether the crew can make its moves in time, but could not without the visit at this position.
  [[nodiscard]] bool depends_on(int position) const;
  [[nodiscard]] const Tally& tally() const { return tally_; }

  void assign(const Tour& tour);
  void insert(int position, int site);
  void erase(int position, int count);

  /// Improves on `best` if the site has a cheaper position here that keeps the strict rules. It
  /// overlooks a position now and then. The caller must see that this slot may serve the site.
  void find_insertion(int site, const Prices& prices, double surcharge, Random& random,
                      Insertion& best) const;
  /// Gives what the visit at this position costs, by the same measure.
  [[nodiscard]] double cost_of(int position, const Prices& prices) const;

 private:
  /// The depot comes first and last.
  struct Stop {
    int site = 0;
    int service = 0;
    int travel = 0;  ///< It leads to the next stop.
    int move = 0;    ///< This is the service and the travel together.
    Arrival earliest, latest;
  };

  void refresh();
  [[nodiscard]] double workload_imbalance_cost(Time more) const;
  /// Gives what the tour rules add to the cost of this insertion. It is infinite if one forbids it.
  [[nodiscard]] double rule_cost_of_inserting(int site, int position, const Prices& prices) const;
  [[nodiscard]] double rule_cost_of_keeping(int position) const;

  const RotaSearchData* data_;
  const Crew* crew_;
  int slot_;
  double fair_fill_;
  Tour tour_;
  std::vector<Stop> stops_;
  double load_ = 0;
  int missing_moves_ = 0;
  TourVerdict verdict_;
  Tally tally_;
};

}  // namespace rondo::rota
