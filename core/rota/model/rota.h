#pragma once

#include <span>
#include <vector>

#include "core/rota/model/timing.h"

namespace rondo::rota {

/// A tour for each slot. It is empty where the crew stays at home.
using Rota = std::vector<Tour>;

/// For each site, the slots that visit it, in rising order.
std::vector<std::vector<int>> slots_by_site(const RotaProblem& problem, const Rota& rota);

/// The days from each of these days to the next, around the cycle.
std::vector<int> gaps_between(const Days& days, int cycle);
Days days_of(const RotaProblem& problem, std::span<const int> slots);

/// Whether a site that is visited on these days keeps its gaps and its patterns.
bool keeps_contract(const RotaProblem& problem, int site, const Days& days);

/// What some sites and shifts add to a rota. The search keeps these sums up as it goes.
struct Tally {
  double earned = 0;  ///< In a cycle: payoffs, less costs and neglect.
  Time busy = 0;      ///< Serving and travelling.
  int unmet = 0;      ///< Required sites that are left out.
  int off_weekday = 0;
  int off_crew = 0;
  int changed_days = 0;
  int new_days = 0;  ///< Of the changed days, those that were moved or added.
  std::int64_t overdue_days = 0;
  /// Over the shifts that could be worked: their number, and sums of the share of each that is.
  int shifts = 0;
  double fill = 0;
  double squared_fill = 0;
  double squared_excess = 0;  ///< Of each shift's fill over the fair one.

  void add(const Tally& other, int sign = 1);
  [[nodiscard]] double mean_fill() const { return fill / std::max(1, shifts); }
  /// The sum over shifts of the squared hours between its work and the same share of every shift.
  [[nodiscard]] double unevenness(double mean_hours) const {
    return shifts == 0
               ? 0
               : std::max(0.0, squared_fill - fill * fill / shifts) * mean_hours * mean_hours;
  }
};

Tally site_tally(const RotaProblem& problem, int site, std::span<const int> slots);
Tally shift_tally(const RotaProblem& problem, int slot, const Tour& tour, double fair_fill = 0);

/// The mean working time of a shift.
double mean_shift_hours(const RotaProblem& problem);

struct RotaScore {
  Tally tally;
  double value = -std::numeric_limits<double>::infinity();
  double penalty = 0;  ///< For the preferences, in the unit of `value` but no part of it.
  /// What ranks rotas in place of `penalty`, which needless work can lower. This one charges
  /// nothing for a dropped day, or for a shift that is lighter than a fixed fair share.
  double ranking_penalty = 0;

  RotaScore() = default;
  RotaScore(const RotaProblem& problem, const Tally& sums, double mean_hours);

  /// Fewer required sites left out, then more value less `ranking_penalty`, then first visits that
  /// are less overdue, then less work. Both must have been scored with the same fair share.
  [[nodiscard]] bool beats(const RotaScore& other) const;
};

/// The one scorer of rotas. It takes the rota as it is; `broken_rules` says whether it may be.
/// The fair share of a shift is by default the rota's own mean.
RotaScore score(const RotaProblem& problem, const Rota& rota, std::optional<double> fair_fill = {});

}  // namespace rondo::rota
