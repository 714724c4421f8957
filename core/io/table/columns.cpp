#include "core/io/table/columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/io/errors.h"
#include "core/io/positions.h"
#include "core/io/table/decimals.h"
#include "core/io/text/text.h"
#include "core/io/time/dates.h"

namespace rondo {
namespace {

using Columns = std::map<std::string, size_t>;

Table open_table(const InputFile& file, const std::vector<ColumnKind>& kinds,
                 const Setting& options) {
  std::vector<std::string> keys;
  std::vector<std::string> expected;
  for (const ColumnKind& kind : kinds) {
    keys.push_back(kind.key);
    if (!kind.only_if_named)
      expected.insert(expected.end(), kind.headers.begin(), kind.headers.end());
    if (options["columns"][kind.key].given())
      expected.push_back(options["columns"][kind.key].text());
  }
  options["columns"].allow(keys);
  return {file, expected, options["sheet"].given() ? options["sheet"].text() : ""};
}

/// A "location" may as well be an address, or an aisle and a bay such as 3/14.
bool holds_positions(const Table& table, size_t column) {
  return std::ranges::any_of(table.rows(), [&](const Row& row) {
    const auto position = parse_position(row.cells[column], false);
    return position && std::ranges::all_of(*position, [](double degrees) {
             return degrees != std::floor(degrees) && std::abs(degrees) <= 360;
           });
  });
}

Columns find_columns(const Table& table, const std::vector<ColumnKind>& kinds,
                     const Setting& names) {
  Columns found;
  for (const ColumnKind& kind : kinds) {
    const Setting named = names[kind.key];
    if (!named.given() || named.text() == "false") continue;
    const auto column = table.column(named.text());
    if (!column)
      named.reject("the table has no such header; " + suggest(named.text(), table.headers()));
    found[kind.key] = *column;
  }
  const bool named_position = found.contains("position");
  for (const ColumnKind& kind : kinds) {
    const bool needless = kind.cells == Cells::kPositions
                              ? found.contains("lat") && found.contains("lon")
                              : kind.cells == Cells::kDegrees && named_position;
    for (const std::string& header : kind.headers) {
      if (found.contains(kind.key) || names[kind.key].given() || needless || kind.only_if_named)
        break;
      const auto column = table.column(header);
      if (!column ||
          std::ranges::any_of(found, [&](const auto& entry) { return entry.second == column; }))
        continue;
      // A header such as "Load (days)" does not mean a load.
      const bool odd_unit = kind.cells != Cells::kTimes &&
                            Heading(table.headers()[*column]).unit != Heading(header).unit;
      if (!odd_unit && (kind.cells != Cells::kPositions || holds_positions(table, *column)))
        found[kind.key] = *column;
    }
  }
  return found;
}

std::vector<std::string> unread_column_warnings(const Table& table,
                                                const std::vector<ColumnKind>& kinds,
                                                const Setting& names) {
  std::vector<std::string> warnings;
  for (const ColumnKind& kind : kinds) {
    if (!kind.only_if_named || names[kind.key].given()) continue;
    for (const std::string& header : table.headers()) {
      const auto is_alike = [&](const std::string& usual) {
        return Heading(usual).name == Heading(header).name;
      };
      if (std::ranges::none_of(kind.headers, is_alike)) continue;
      warnings.push_back(fmt::format(
          "{0}: the column \"{1}\" is only carried along as a note; to make it count, put "
          "columns: {{{2}: \"{1}\"}} beside the file's name, or else columns: {{{2}: false}}",
          table.row_node(table.header()).location(), header, kind.key));
    }
  }
  return warnings;
}

/// Rewrites each cell of a column that `plain` has a plainer spelling for.
template <typename Plain>
void respell(Table& table, size_t column, Faults& faults, Plain plain) {
  for (size_t row = 0; row < table.rows().size(); ++row) {
    const std::string& text = table.rows()[row].cells[column];
    if (text.empty()) continue;
    faults.attempt([&] {
      if (std::optional<std::string> better = plain(text, table.rows()[row]))
        table.rewrite(row, column, *std::move(better));
    });
  }
}

void respell_column(Table& table, size_t column, Cells cells, const Setting& options,
                    Faults& faults) {
  using Spelling = std::optional<std::string>;
  if (cells == Cells::kDates) {
    const DateReader read_date(
        table.cells_of(column), read_date_order(options["dates"]),
        options.given() ? ", or put dates: day-first or dates: month-first beside the file's name"
                        : "");
    respell(table, column, faults, [&](const std::string&, const Row& row) -> Spelling {
      return iso_date(read_date(Setting(table.cell(row, column))));
    });
  } else if (cells == Cells::kDegrees) {
    respell(table, column, faults, [](const std::string& text, const Row&) -> Spelling {
      const auto degrees = parse_number(text) ? std::nullopt : parse_degrees(text);
      return degrees ? Spelling(fmt::format("{}", *degrees)) : std::nullopt;
    });
  } else if (const std::string unit = Heading(table.headers()[column]).unit;
             cells == Cells::kTimes && !unit.empty()) {
    respell(table, column, faults, [&](const std::string& text, const Row&) -> Spelling {
      return parse_number(text) ? Spelling(text + ' ' + unit) : std::nullopt;
    });
  }
}

/// A cell that cannot be split goes to both new columns whole, to be refused with its row.
void split_positions(KeyedTable& keyed) {
  const size_t column = keyed.columns.extract("position").mapped();
  const std::string header = keyed.table.headers()[column];
  const std::string name = Heading(header).name;
  const bool lon_first = name.starts_with("lon") || name.starts_with("lng");
  std::array<std::vector<std::string>, 2> halves;
  for (const std::string& cell : keyed.table.cells_of(column)) {
    const auto position = parse_position(cell, lon_first);
    for (size_t half = 0; half < 2; ++half)
      halves[half].push_back(position ? fmt::format("{}", (*position)[half])
                                      : (parse_number(cell) ? cell + ", ?" : cell));
  }
  keyed.columns["lat"] = keyed.table.add_column(header, std::move(halves[0]));
  keyed.columns["lon"] = keyed.table.add_column(header, std::move(halves[1]));
}

}  // namespace

std::optional<char> read_decimal_mark(const Setting& options) {
  if (!options["decimal"].given()) return std::nullopt;
  return ".,"[options["decimal"].choice({"point", "comma"})];
}

KeyedTable read_keyed_table(const InputFile& file, const std::vector<ColumnKind>& kinds,
                            const Setting& options) {
  KeyedTable keyed{open_table(file, kinds, options)};
  keyed.columns = find_columns(keyed.table, kinds, options["columns"]);
  keyed.warnings = unread_column_warnings(keyed.table, kinds, options["columns"]);
  std::vector<NumberColumn> numbers;
  for (const ColumnKind& kind : kinds) {
    const bool numeric = kind.cells != Cells::kText && kind.cells != Cells::kDates &&
                         kind.cells != Cells::kPositions;
    if (numeric && keyed.columns.contains(kind.key))
      numbers.push_back({keyed.columns.at(kind.key), kind.cells == Cells::kDegrees,
                         kind.cells == Cells::kCounts});
  }
  normalise_decimals(keyed.table, numbers, read_decimal_mark(options));
  Faults faults;
  for (const ColumnKind& kind : kinds) {
    if (keyed.columns.contains(kind.key))
      respell_column(keyed.table, keyed.columns.at(kind.key), kind.cells, options, faults);
  }
  faults.raise();
  if (keyed.columns.contains("position")) split_positions(keyed);
  return keyed;
}

}  // namespace rondo
