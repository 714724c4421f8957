#pragma once

#include <span>
#include <vector>

#include "core/rota/model/timing.h"

namespace rondo::rota {

/// A rota has a tour for each slot. The tour is empty where the crew stays at home.
using Rota = std::vector<Tour>;

/// It has an entry for each visit of a rota, or none at all.
using StatedTimes = std::vector<std::vector<std::optional<Time>>>;

/// Times each shift that is worked, and keeps to the times that are stated.
std::vector<Timetable> timetables(const RotaProblem& problem, const Rota& rota,
                                  const StatedTimes& stated = {});

/// Lists for each customer the slot of each of its visits, in rising order.
std::vector<std::vector<int>> slots_by_site(const RotaProblem& problem, const Rota& rota);

/// Counts the days from each of these days to the next, around the end of the cycle too.
std::vector<int> gaps_between(const Days& days, int cycle);
/// Names each day once, however many of these slots it has.
Days days_of(const RotaProblem& problem, std::span<const int> slots);

/// What some sites and shifts add to a rota. The search keeps these sums up as it goes.
struct Tally {
  double earned = 0;  ///< This is one cycle's payoffs, less its costs and neglect.
  Time busy = 0;      ///< This time is spent on service and travel.
  int unmet = 0;      ///< So many required sites are left out.
  int off_weekday = 0;
  int off_crew = 0;
  int changed_days = 0;
  int new_days = 0;  ///< So many of the changed days were moved or added, and not dropped.
  std::int64_t overdue_days = 0;
  /// This counts the shifts that could be worked. A shift's fill is the share of it that is worked,
  /// and the next three are sums over all shifts.
  int shifts = 0;
  double fill = 0;
  double squared_fill = 0;
  double squared_excess = 0;  ///< A shift's excess is its fill above the fair one.

  void add(const Tally& other, int sign = 1);
  [[nodiscard]] double mean_fill() const { return fill / std::max(1, shifts); }
  /// Sums the squared hours by which each shift's work differs from what the mean fill would give.
  [[nodiscard]] double unevenness(double mean_hours) const {
    return shifts == 0
               ? 0
               : std::max(0.0, squared_fill - fill * fill / shifts) * mean_hours * mean_hours;
  }
};

Tally site_tally(const RotaProblem& problem, int site, std::span<const int> slots);
/// What the site adds with all its visits on these days, whichever crews make them.
Tally days_tally(const RotaProblem& problem, int site, const Days& days);

/// What a shift's tour takes, with its reloads. The wages are no part of its cost.
struct TourSums {
  Time busy = 0;
  double cost = 0;
};
TourSums tour_sums(const RotaProblem& problem, int slot, const Tour& tour);
/// The sums are 0 for a shift that is not worked.
Tally shift_tally(const RotaProblem& problem, int slot, TourSums sums, double fair_fill = 0);

/// The mean working time of a shift.
double mean_shift_hours(const RotaProblem& problem);

struct RotaScore {
  Tally tally;
  double value = -std::numeric_limits<double>::infinity();
  double penalty =
      0;  ///< The preferences cost this. It has the unit of `value`, but is no part of it.
  /// Needless work can lower `penalty`, so rotas are ranked by this instead. It charges nothing for
  /// a dropped day, or for a shift that is lighter than a fixed fair share.
  double ranking_penalty = 0;

  RotaScore() = default;
  RotaScore(const RotaProblem& problem, const Tally& sums, double mean_hours);

  /// The better rota leaves out fewer required sites. Ties go to the higher value less
  /// `ranking_penalty`, then to the less overdue first visits, and then to the less work. Both
  /// rotas must have been scored with the same fair share.
  [[nodiscard]] bool beats(const RotaScore& other) const;
};

/// Scores the rota as it is. `broken_rules` says whether it is allowed.
/// The fair share of a shift is by default the rota's own mean.
RotaScore score(const RotaProblem& problem, const Rota& rota, std::optional<double> fair_fill = {},
                const StatedTimes& stated = {});

}  // namespace rondo::rota
