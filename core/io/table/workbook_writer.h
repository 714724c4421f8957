#pragma once

#include <chrono>
#include <string>
#include <variant>
#include <vector>

#include "core/io/time/dates.h"

namespace rondo {

/// It counts from midnight.
using TimeOfDay = std::chrono::seconds;

/// Empty text is an empty cell. No text is ever a formula.
using CellValue = std::variant<std::string, double, Date, TimeOfDay>;

struct Worksheet {
  std::string name;  ///< Any text will do.
  std::vector<std::string> headers;
  std::vector<std::vector<CellValue>> rows;  ///< Each has a value for each header.
  size_t hidden_columns = 0;                 ///< These are the last ones.
};

/// Writes an .xlsx workbook (ECMA-376) of one or more sheets. Each has a bold header that stays in
/// view, with filters. A name that a sheet may not have, or that is taken, is changed a little.
std::string workbook_bytes(const std::vector<Worksheet>& sheets);

}  // namespace rondo
