#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/io/config/document.h"

namespace rondo {

struct Row {
  int line = 0;
  /// The cells are trimmed, and empty ones at the end are dropped.
  std::vector<std::string> cells;
  size_t written = 0;  ///< This counts the cells before any were dropped.
  bool hidden = false;
};

/// What a workbook says of a cell besides its value. It matters only if that column is read.
struct CellMark {
  enum class Kind : std::uint8_t {
    kUnit,     ///< Its number is shown with a unit of time, which is the text.
    kWarning,  ///< The text says why the value is in doubt.
    kError     ///< The text says why the value cannot be used.
  };

  Kind kind = Kind::kWarning;
  int line = 0;
  size_t column = 0;
  std::string text;
};

/// What a reader noticed besides the rows.
struct Remarks {
  std::string sheet;  ///< This is set if the reader chose it from several.
  std::vector<CellMark> marks;
  std::vector<std::string> warnings;  ///< These name the parts of the file that no row holds.
};

/// The rows of a file that are not blank, whatever its format.
struct Rows {
  std::vector<Row> rows;
  char separator = ',';
  /// Whether the format fixes the decimal mark of its numbers as a point.
  bool typed = false;
  Remarks remarks;
};

/// Says how many of a row's cells are headers that the caller knows.
using HeaderCount = std::function<size_t(const Row&)>;

/// Reads delimited text, an .xlsx workbook, or GeoJSON points. The separator, or the sheet, is the
/// one that shows the most known headers. `sheet` names one.
Rows read_rows(const InputFile& file, const HeaderCount& known, const std::string& sheet = "");

/// The row that holds the headers, below any titles.
size_t header_row(const std::vector<Row>& rows, const HeaderCount& known);

/// Collects the rows that are not blank, and refuses a table that is past the limits.
class RowCollector {
 public:
  explicit RowCollector(std::string file) : file_(std::move(file)) {}

  void add(Row row);
  std::vector<Row> take() { return std::move(rows_); }

 private:
  std::string file_;
  std::vector<Row> rows_;
  size_t widest_ = 0;
};

}  // namespace rondo
