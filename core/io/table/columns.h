#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "core/io/config/setting.h"
#include "core/io/table/table.h"

namespace rondo {

enum class Cells : std::uint8_t {
  kText,
  kNumbers,
  kCounts,
  kConditions,  ///< Numbers out of 100, so that 85% is 85.
  kTimes,
  kWindows,  ///< Two times of day, in one column or in two.
  kDates,
  kDegrees,
  kPositions
};

/// A key that a table may hold, and the headers that are taken to mean it, likeliest first.
struct ColumnKind {
  std::string key;
  std::vector<std::string> headers;
  Cells cells = Cells::kNumbers;
  /// Such a key is read only where `columns` names it, since tables may hold it as a mere note.
  bool only_if_named = false;
};

/// A table whose columns have been matched to keys, and whose cells are spelt as in a config.
struct KeyedTable {
  Table table;
  std::map<std::string, size_t> columns;
  /// These name what could change the answer, and is not read or is in doubt.
  std::vector<std::string> warnings;
};

/// `options` are the keys that stand beside the file's name, such as `columns` and `sheet`.
KeyedTable read_keyed_table(const InputFile& file, const std::vector<ColumnKind>& kinds,
                            const Setting& options);

/// Reads the `decimal` key of a table's options.
std::optional<char> read_decimal_mark(const Setting& options);

}  // namespace rondo
