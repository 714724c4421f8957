#pragma once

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
};

/// The rows of a file that are not blank, whatever its format.
struct Rows {
  std::vector<Row> rows;
  char separator = ',';
  /// Whether the format fixes the decimal mark of its numbers as a point.
  bool typed = false;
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
