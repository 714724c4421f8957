#pragma once

#include "core/rota/dates/agenda.h"
#include "core/rota/dates/cycle_update.h"

namespace rondo::rota {

/// All that a plan was made from. Its problem is the one with the cycle.
struct PlanContext {
  const RotaProblem& problem;
  const Horizon& horizon;
  const RotaResult& earlier;
  const UpdatedCycle& updated;
  const Ledger& ledger;
  const Agenda& agenda;

  [[nodiscard]] Date start() const { return horizon.date_of(horizon.first); }
  /// Gives the date after the plan's last.
  [[nodiscard]] Date end() const { return horizon.date_of(horizon.end); }
};

/// What a plan makes of a visit that is due, or of one that it adds.
struct Outcome {
  DueVisit visit;
  Appointments found;  ///< The search gave it these. There are none if it is cancelled.
  /// Whether it was or is within the plan's dates. The others were only looked ahead to, and stay
  /// as they are booked until a later plan reaches them.
  bool is_final = false;

  [[nodiscard]] const Appointments& appointments() const { return is_final ? found : visit.booked; }
};

/// Lists each site's outcomes, in the order of their dates. `shifts` are those of the whole
/// horizon.
std::vector<std::vector<Outcome>> outcomes_of(const PlanContext& plan,
                                              const std::vector<PlannedShift>& shifts);

/// Gives the site's last visit and all those to come, as days of the horizon.
Days visit_days(const PlanContext& plan, int site, const std::vector<Outcome>& outcomes);

}  // namespace rondo::rota
