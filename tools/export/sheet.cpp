#include "tools/export/sheet.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/io/table/table.h"
#include "core/io/text/encoding.h"

namespace rondo {

Cell::Cell(const std::string& text) : csv_(csv_text(text)), value_(text) {}

/// A number has the same digits here as in the JSON.
Cell::Cell(double number) {
  if (!std::isfinite(number)) return;
  csv_ = Json(number).dump();
  value_ = number;
}

void Sheet::add(Row cells, const Row& notes) {
  for (const auto& [name, cell] : notes) {
    const bool clashes = std::ranges::count(own_, lower_case(name)) > 0;
    const std::string header = clashes ? name + " (table)" : name;
    if (std::ranges::count(headers_, header) == 0)
      headers_.insert(headers_.end() - hidden_, header);
    cells.emplace_back(header, cell);
  }
  rows_.push_back(std::move(cells));
}

void Sheet::add_hidden_column(const std::string& header) {
  headers_.push_back(header);
  own_.push_back(header);
  ++hidden_;
}

Worksheet Sheet::worksheet(std::string name) const {
  Worksheet sheet{std::move(name), headers_, {}, static_cast<size_t>(hidden_)};
  for (const Row& row : rows_) {
    std::vector<CellValue>& values = sheet.rows.emplace_back();
    for (const std::string& header : headers_) {
      const Cell* cell = find_named(row, header);
      values.push_back(cell != nullptr ? cell->value() : CellValue());
    }
  }
  return sheet;
}

std::string Sheet::csv() const {
  std::string csv;
  for (const std::string& header : headers_) csv += csv_text(header) + ',';
  csv.back() = '\n';
  for (const Row& row : rows_) {
    for (const std::string& header : headers_) {
      if (const auto cell = std::ranges::find(row, header, &Row::value_type::first);
          cell != row.end())
        csv += cell->second.csv();
      csv += ',';
    }
    csv.back() = '\n';
  }
  return marked_for_excel(csv);
}

std::string marked_for_excel(const std::string& csv) {
  const bool plain = std::ranges::all_of(csv, [](char letter) { return (letter & 0x80) == 0; });
  return (plain ? "" : "\xEF\xBB\xBF") + csv;
}

}  // namespace rondo
