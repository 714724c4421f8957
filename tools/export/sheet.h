#pragma once

#include <concepts>
#include <string>
#include <vector>

#include "core/io/json_map.h"

namespace rondo {

/// A number or some text, as it stands in a CSV file. Text can never be taken for a formula.
class Cell {
 public:
  Cell(const std::string& text);
  Cell(const char* text) : Cell(std::string(text)) {}
  Cell(double number);
  Cell(std::integral auto number) : csv_(std::to_string(number)) {}

  [[nodiscard]] const std::string& csv() const { return csv_; }

 private:
  std::string csv_;
};

/// A table on its way to a spreadsheet.
class Sheet {
 public:
  using Row = Named<Cell>;

  explicit Sheet(const std::vector<std::string>& headers) : headers_(headers), own_(headers) {}

  /// Adds a row: cells by header, and then a user's own columns, which get headers as they come.
  void add(Row cells, const Row& notes = {});
  [[nodiscard]] std::string csv() const;

 private:
  std::vector<std::string> headers_;
  std::vector<std::string> own_;
  std::vector<Row> rows_;
};

/// Adds a byte order mark where Excel needs one, which is for any letters but ASCII's.
std::string marked_for_excel(const std::string& csv);

inline Sheet::Row cells_of(const Named<std::string>& notes) { return {notes.begin(), notes.end()}; }

}  // namespace rondo
