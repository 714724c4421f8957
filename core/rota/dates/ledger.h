#pragma once

#include <optional>
#include <vector>

#include "core/rota/dates/horizon.h"
#include "core/rota/result.h"
#include "core/run/progress.h"

namespace rondo::rota {

/// A site's visits on one date.
using Appointments = std::vector<Appointment>;

/// One visit day that a site is due, from the cycle to the last word that its customer had.
struct DueVisit {
  VisitId id;
  Appointments usual;  ///< The cycle has these.
  Appointments told;   ///< The earlier plan had these, or else its cycle.
  Appointments
      booked;  ///< These hold unless it must move. They are `told` unless the cycle changed.
  std::optional<Date> made_on;
  std::optional<Pin> pin;

  [[nodiscard]] Date expected() const { return booked.empty() ? id.due : booked.front().date; }
  /// Gives the date that it should be on, or near to. That is past if it was missed.
  [[nodiscard]] Date aim() const { return pin ? pin->date : expected(); }
};

struct SiteLedger {
  std::optional<Date> last_visit;
  std::vector<DueVisit> open;  ///< These are still to be made, in the order of their aims.
};

/// What each site is owed as a plan starts.
struct Ledger {
  std::vector<SiteLedger> sites;
  /// Customers were told of these, and they will not be made: they were made ahead of their dates,
  /// a later visit was missed too, or the cycle has them no more.
  std::vector<DueVisit> closed;
};

/// Sets what the `earlier` rota or plan had against what was done. The visits to come are those of
/// `cycle`, up to a whole turn beyond the horizon. Of the visits that a site has missed in a row,
/// it is owed only the last.
Ledger draw_up_ledger(const RotaProblem& problem, const RotaResult& earlier, const ShiftPlan& cycle,
                      const PlanRequest& request, Progress& progress);

/// Gives the cycle's day for a date. The cycle must have a start.
int day_of_cycle(const ShiftPlan& cycle, Time day_length, Date date);

}  // namespace rondo::rota
