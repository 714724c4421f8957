#pragma once

#include <concepts>
#include <string>
#include <vector>

#include "core/io/json_map.h"
#include "core/io/table/workbook_writer.h"

namespace rondo {

/// A number, a date, a time of day or some text. Text can never be taken for a formula.
class Cell {
 public:
  Cell(const std::string& text);
  Cell(const char* text) : Cell(std::string(text)) {}
  Cell(double number);
  Cell(std::integral auto number)
      : csv_(std::to_string(number)), value_(static_cast<double>(number)) {}
  Cell(Date date) : csv_(iso_date(date)), value_(date) {}
  Cell(TimeOfDay time) : csv_(time_of_day_text(time.count())), value_(time) {}

  [[nodiscard]] const std::string& csv() const { return csv_; }
  [[nodiscard]] const CellValue& value() const { return value_; }

 private:
  std::string csv_;
  CellValue value_;
};

/// A table on its way to a spreadsheet.
class Sheet {
 public:
  using Row = Named<Cell>;

  explicit Sheet(const std::vector<std::string>& headers) : headers_(headers), own_(headers) {}

  /// Adds a row: cells by header, and then a user's own columns, which get headers as they come.
  void add(Row cells, const Row& notes = {});
  /// Adds a column that is not for people. It stays the last, and a workbook hides it. This must
  /// come before any row.
  void add_hidden_column(const std::string& header);

  [[nodiscard]] std::string csv() const;
  [[nodiscard]] Worksheet worksheet(std::string name) const;

 private:
  int hidden_ = 0;  ///< So many of the last columns are hidden.
  std::vector<std::string> headers_;
  std::vector<std::string> own_;
  std::vector<Row> rows_;
};

/// Adds a byte order mark where Excel needs one, which is for any letters but ASCII's.
std::string marked_for_excel(const std::string& csv);

inline Sheet::Row cells_of(const Named<std::string>& notes) { return {notes.begin(), notes.end()}; }

}  // namespace rondo
