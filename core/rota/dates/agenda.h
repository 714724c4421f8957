#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/rota/dates/ledger.h"

namespace rondo::rota {

/// What a plan pays for each way of straying from what was booked. The unit is one changed visit.
struct AgendaPrices {
  double broken_pin = 30'000;
  double broken_rule = 10'000;  ///< This is for a hard gap or a pattern that is not kept.
  double day_over = 10;         ///< This is added for each day past a hard gap.
  double lost_visit = 100;      ///< It is weighed by what the site's visits pay.
  double extra_visit = 10;
  /// A visit is made up soon if that is within so many days. It is worth moving another for that.
  int soon_days = 3;
  double day_while_soon = 0.04;
  double not_soon = 1.2;
  double later_day = 0.3;
  double across_the_end = 1.2;  ///< A visit moves past the plan's last date, in either direction.
  /// These only choose among the places of a visit that must move. Together they are worth less
  /// than a change, so no visit moves for their sake.
  double other_crew = 0.03;
  double late_day = 0.02;
  double most_for_lateness = 0.3;
  double most_for_short_gap = 0.15;
  /// No site weighs more than so many typical ones, or less than one in so many.
  double most_weight = 5;
};

/// Prices the days of each site in a plan, by how far they are from its open visits and its gaps.
/// A visit may move to any day between the one before it and the one after it.
class Agenda {
 public:
  static constexpr int kExtra = -1;

  /// The cheapest way to see a site's visit days as its open visits.
  struct Match {
    double price = 0;
    Days days;
    std::vector<int> visits;  ///< For each day, this is the number of its open visit, or kExtra.
  };

  /// The problem is the one with the cycle, and not the dated one.
  Agenda(const RotaProblem& problem, const Ledger& ledger, const Horizon& horizon,
         AgendaPrices prices = {});

  /// Picks the best days, given the price of a visit on each. An infinite one closes its day.
  [[nodiscard]] Match choose(int site, std::span<const double> costs) const;
  [[nodiscard]] Match match(int site, const Days& days) const;
  [[nodiscard]] double crew_price(int site, int slot) const;
  /// Gives the whole price of a site with visits in these slots.
  [[nodiscard]] double price(int site, std::span<const int> slots) const;

  /// Whether a visit in this slot is where it was booked, and may stay there.
  [[nodiscard]] bool is_as_booked(int site, int slot) const;
  /// Whether there is nothing to gain by changing the site's visits.
  [[nodiscard]] bool is_settled(int site, std::span<const int> slots) const;

  /// Gives the last day for the visit that follows one on this day, by the site's hard rules.
  [[nodiscard]] std::optional<int> deadline(int site, int day) const;
  [[nodiscard]] int shortest_gap(int site) const { return sites_[site].shortest_gap; }

 private:
  struct Visit {
    int aim = 0;
    int ideal = 0;  ///< If it must move, it should stay near to this day.
    int earliest = 0, latest = 0;
    std::optional<int> booked;       ///< It costs nothing on this day.
    std::optional<int> pattern_day;  ///< It breaks its site's pattern on any other day.
    std::vector<int> crews;          ///< Another crew than these costs `other_crew` on its aim.
    double other_crew = 0;
    double lost = 0;
    bool is_pinned = false;
  };

  struct Site {
    std::vector<Visit> visits;
    std::optional<int> last, next;  ///< These are the visits just before and after the horizon.
    int shortest_gap = 1;
    /// If it has a longest gap, this has the deadline after `last`, and then that after each day.
    std::vector<int> deadlines;
    std::optional<int> asked_gap;
    double usual_gap = 1;
    double weight = 1;
    bool has_slack = true;  ///< Whether moving its later visits can bring it back to the cycle.
  };

  class Path;

  void add_gaps(const RotaProblem& problem, int site);
  void add_visits(const RotaProblem& problem, int site, const std::vector<DueVisit>& open);
  [[nodiscard]] const Visit* visit_near(int site, int day) const;
  [[nodiscard]] double visit_price(const Visit& visit, int day) const;
  [[nodiscard]] double gap_price(int site, std::optional<int> from, int to) const;
  [[nodiscard]] double closing_price(int site, std::optional<int> from) const;

  Horizon horizon_;
  AgendaPrices prices_;
  int crews_;
  std::vector<Site> sites_;
};

}  // namespace rondo::rota
