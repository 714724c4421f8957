#include "tools/export/sheet.h"

#include <algorithm>

#include "core/io/table/table.h"
#include "core/io/text/encoding.h"

namespace rondo {

void Sheet::add(const Json& cells, const Json& notes) {
  Json& row = rows_.emplace_back(cells);
  for (const auto& note : notes.items()) {
    const bool clashes = std::ranges::count(own_, lower_case(note.key())) > 0;
    const std::string header = clashes ? note.key() + " (table)" : note.key();
    if (std::ranges::count(headers_, header) == 0) headers_.push_back(header);
    row[header] = note.value();
  }
}

std::string Sheet::csv() const {
  std::string csv;
  for (const std::string& header : headers_) csv += csv_text(header) + ',';
  csv.back() = '\n';
  for (const Json& row : rows_) {
    for (const std::string& header : headers_) {
      if (const auto cell = row.find(header); cell != row.end() && !cell->is_null())
        csv += cell->is_string() ? csv_text(cell->get<std::string>()) : cell->dump();
      csv += ',';
    }
    csv.back() = '\n';
  }
  // Without the mark, Excel reads other letters than ASCII's in the wrong encoding.
  const bool plain = std::ranges::all_of(csv, [](char letter) { return (letter & 0x80) == 0; });
  return (plain ? "" : "\xEF\xBB\xBF") + csv;
}

}  // namespace rondo
