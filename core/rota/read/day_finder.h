#pragma once

#include <optional>
#include <vector>

#include "core/rota/model/problem.h"
#include "core/rota/read/exported_visit.h"

namespace rondo::rota {

/// Finds each row's day of the cycle from whichever of `day`, `date`, `week` and `weekday` it has.
/// A planner who moves a visit may change only one of them. Where they disagree, those that differ
/// from the export count, and a row that does not say what was exported is refused.
class DayFinder {
 public:
  struct Found {
    int day = 0;
    bool cells_agree = true;
  };

  DayFinder(const std::vector<Node>& rows, const RotaProblem& problem, std::optional<int> cycle);

  [[nodiscard]] std::optional<Date> day_zero() const { return day_zero_; }

  Found operator()(const Setting& row, const std::optional<ExportedVisit>& exported) const;

 private:
  struct DayCells {
    std::optional<int> day;
    std::optional<Date> date;
    std::optional<int> week, weekday;  ///< Both count from 0.
  };
  struct Verdict {
    int day = 0;
    const char* dissenter = nullptr;  ///< This is the key of a cell that names another day.
  };

  [[nodiscard]] std::optional<Date> date_in(const Setting& row) const;
  [[nodiscard]] int day_of(Date date) const;
  [[nodiscard]] DayCells cells_in(const Setting& row) const;
  [[nodiscard]] Verdict verdict_of(const DayCells& cells) const;
  [[nodiscard]] int edited_day(const Setting& row, DayCells cells,
                               const ExportedVisit& exported) const;

  int cycle_;
  DateReader read_date_;
  std::optional<Date> day_zero_;
};

/// Reads the row's record of its export, if it has one. It refuses a plan's row, since to fold
/// those dates into a cycle would lose some visits and double others.
std::optional<ExportedVisit> exported_in(const Setting& row);

}  // namespace rondo::rota
