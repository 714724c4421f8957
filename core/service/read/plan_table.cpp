#include "core/service/read/plan_table.h"

#include <fmt/format.h>

#include "core/io/config/names.h"
#include "core/io/errors.h"
#include "core/io/table/workbook.h"
#include "core/io/text/encoding.h"

namespace rondo::service {

bool looks_like_a_table(const InputFile& file) {
  const std::string name = lower_case(file.name);
  if (name.ends_with(".csv") || name.ends_with(".tsv") || Workbook::is_one(file)) return true;
  if (name.ends_with(".json") || name.ends_with(".yaml") || name.ends_with(".yml")) return false;
  const std::string text = decode_text(file);
  return !trim(text).starts_with('{') && text.find("schedule:") == std::string::npos &&
         text.find("strategy:") == std::string::npos;
}

void unguard_cells(Node& row, const Names& sites) {
  // The export guards some text with an apostrophe, which a spreadsheet may or may not keep.
  for (Node& cell : row.children) {
    if (const std::optional<std::string> padded = id_with_blanks(cell.text);
        padded && !sites.knows(cell.text)) {
      cell.text = *padded;
      continue;
    }
    if (cell.text.starts_with('\'') && (cell.key != "site" || sites.knows(cell.text.substr(1))))
      cell.text.erase(0, 1);
  }
}

std::vector<Node> read_visit_rows(const InputFile& file, std::vector<ColumnKind> columns,
                                  const ServiceProblem& problem) {
  columns.push_back({"site", {"site", "site id", "id"}, Cells::kText});
  const Names sites(problem.sites, "site");
  std::vector<Node> rows;
  for (Entry& entry : table_entries(file, columns, "site")) {
    Node& row = rows.emplace_back(std::move(entry.keys));
    if (row.find("site") == nullptr) {
      throw InputError(
          fmt::format("{}: expected a schedule: a table with a \"site\" column and a row for each "
                      "visit, or JSON "
                      "that holds \"schedule\" or \"strategy\"",
                      row.location()));
    }
    unguard_cells(row, sites);
  }
  return rows;
}

std::optional<Node> common_cell(const std::vector<Node>& rows, const std::string& key) {
  std::optional<Node> first;
  for (const Node& row : rows) {
    const Setting cell = Setting(row)[key];
    if (!cell.given()) continue;
    if (!first) first = cell.node();
    if (first->text != cell.text())
      cell.fail(
          fmt::format("is {} here, but {} above; make them the same", cell.text(), first->text));
  }
  return first;
}

}  // namespace rondo::service
