#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/io/time/dates.h"

namespace rondo::rota {

/// Where a visit stood when its row was exported. The row keeps this in a cell of its own, so
/// that a reader can tell which of the others were edited, however the rows were sorted since.
struct ExportedVisit {
  static constexpr const char* kHeader = "as_exported";

  /// A plan has no day, and a rota may have no date.
  std::optional<Date> date;
  std::optional<int> day;
  int order = 0;
  int arrival_seconds = 0;
  std::string crew;

  /// Gives text such as "2027-03-09/8/3/08:16/north", which no spreadsheet takes for anything else.
  [[nodiscard]] std::string text() const;
  static ExportedVisit read(const Setting& cell);
};

}  // namespace rondo::rota
