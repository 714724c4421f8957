#pragma once

#include <optional>
#include <vector>

#include "core/rota/result.h"
#include "tools/export/export_options.h"

namespace rondo::rota {

/// One day of a crew's page.
struct CrewDay {
  int day = 0;  ///< This is the day of the cycle, or of the plan.
  std::optional<Date> date;
  const PlannedShift* shift = nullptr;  ///< It points into the result, and is null on a free day.

  [[nodiscard]] int weekday() const { return date ? weekday_of(*date) : weekday_of_day(day); }
};

/// The days that the options ask for. A rota's cycle repeats to fill them, but a plan ends. There
/// is at least one.
std::vector<CrewDay> crew_days(const RotaResult& result, const ExportOptions& options);

}  // namespace rondo::rota
