#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/config/document.h"
#include "core/io/config/entries.h"
#include "core/io/time/dates.h"

namespace rondo::repair {

constexpr double kDaysInYear = 365.25;

struct Inspection {
  double day = 0;  ///< Days count from the start of 1970.
  double condition = 0;
};

struct AssetHistory {
  std::string id;
  std::vector<Inspection> inspections;  ///< The oldest comes first.
  /// These come from the table's other columns, in the asset's latest row.
  std::string name;
  std::optional<double> cost, weight;
  Notes notes;
};

struct InspectionFormat {
  /// These name the headers that cannot be guessed.
  std::string id_column, date_column, condition_column;
  DateOrder date_order = DateOrder::kUnknown;
  bool zero_is_failure = false;  ///< Otherwise 0 stands for "not inspected".
  /// The worst rating and the best, such as "1-5", where they are not 0 and 100.
  std::string scale;
  /// The headers of what a programme knows of each asset. Only that of the names is ever guessed.
  std::string name_column, cost_column, weight_column;
};

struct InspectionRecords {
  std::string file;
  std::vector<AssetHistory> assets;
  int zeros = 0;  ///< This many zeros were taken for "not inspected".
  std::vector<std::string> warnings;
};

/// Reads a table that has a row for each asset and a column for each year or date, or else a row
/// for each inspection.
InspectionRecords read_inspections(const InputFile& file, const InspectionFormat& format);

}  // namespace rondo::repair
