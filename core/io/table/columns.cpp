#include "core/io/table/columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "core/io/errors.h"
#include "core/io/positions.h"
#include "core/io/table/decimals.h"
#include "core/io/table/row_messages.h"
#include "core/io/table/unread_columns.h"
#include "core/io/text/text.h"
#include "core/io/time/dates.h"
#include "core/io/time/duration.h"
#include "core/io/time/intervals.h"

namespace rondo {
namespace {

using Columns = std::map<std::string, size_t>;

/// The header that `columns` gives for a key, or the two for a window. There is none for `false`.
std::vector<Setting> named_headers(const ColumnKind& kind, const Setting& options) {
  const Setting named = options["columns"][kind.key];
  if (kind.cells == Cells::kWindows && named.is_list())
    return named.items(2, "[the header of its start, that of its end]");
  return named.given() && named.text() != "false" ? std::vector{named} : std::vector<Setting>();
}

size_t column_named(const Table& table, const Setting& header) {
  const std::optional<size_t> column = table.column(header.text());
  if (!column)
    header.reject("the table has no such header; " + suggest(header.text(), table.headers()));
  return *column;
}

Table open_table(const InputFile& file, const std::vector<ColumnKind>& kinds,
                 const Setting& options) {
  std::vector<std::string> keys;
  std::vector<std::string> timed_keys;
  std::vector<std::string> expected;
  for (const ColumnKind& kind : kinds) {
    keys.push_back(kind.key);
    if (kind.cells == Cells::kTimes || kind.cells == Cells::kWindows)
      timed_keys.push_back(kind.key);
    if (!kind.only_if_named)
      expected.insert(expected.end(), kind.headers.begin(), kind.headers.end());
    for (const Setting& header : named_headers(kind, options)) expected.push_back(header.text());
  }
  options["columns"].allow(keys);
  if (timed_keys.empty() && options["units"].given())
    options["units"].fail("does not apply, since this table holds no times; remove it");
  if (!timed_keys.empty()) options["units"].allow(timed_keys);
  Table table(file, expected, options["sheet"].given() ? options["sheet"].text() : "");
  if (options["hidden_rows"].given() && options["hidden_rows"].choice({"read", "skip"}) == 1)
    table.drop_hidden_rows();
  return table;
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

/// Finds each key's column, or the first of its two.
Columns find_columns(const Table& table, const std::vector<ColumnKind>& kinds,
                     const Setting& options) {
  const Setting names = options["columns"];
  Columns found;
  for (const ColumnKind& kind : kinds) {
    if (const std::vector<Setting> headers = named_headers(kind, options); !headers.empty())
      found[kind.key] = column_named(table, headers.front());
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

/// The columns that the keys are read from, before any is split or joined.
std::set<size_t> source_columns(const KeyedTable& keyed, const std::vector<ColumnKind>& kinds,
                                const Setting& options) {
  std::set<size_t> sources;
  for (const auto& [key, column] : keyed.columns) sources.insert(column);
  for (const ColumnKind& kind : kinds) {
    for (const Setting& header : named_headers(kind, options))
      sources.insert(column_named(keyed.table, header));
  }
  return sources;
}

std::vector<NumberColumn> number_columns(const Columns& columns,
                                         const std::vector<ColumnKind>& kinds) {
  std::vector<NumberColumn> numbers;
  for (const ColumnKind& kind : kinds) {
    const Cells cells = kind.cells;
    if (!columns.contains(kind.key) || cells == Cells::kText || cells == Cells::kWindows ||
        cells == Cells::kDates || cells == Cells::kPositions)
      continue;
    numbers.push_back({.column = columns.at(kind.key),
                       .below_thousand = cells == Cells::kDegrees,
                       .whole = cells == Cells::kCounts,
                       .may_be_money = cells == Cells::kNumbers,
                       .out_of_100 = cells == Cells::kConditions});
  }
  return numbers;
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

/// A bare number takes the unit that the config states, else its header's, else its cell format's.
void add_units(Table& table, size_t column, const Setting& stated) {
  if (stated.given() && !seconds_in_unit(stated.text()) && !parse_frequency("1 " + stated.text()))
    stated.reject("give a unit such as days or minutes, or per week for a number of visits");
  const std::string unit = stated.given() ? stated.text() : Heading(table.headers()[column]).unit;
  std::unordered_map<int, std::string> shown;
  for (const CellMark& mark : table.remarks().marks) {
    if (mark.kind == CellMark::Kind::kUnit && mark.column == column) shown[mark.line] = mark.text;
  }
  for (size_t at = 0; at < table.rows().size(); ++at) {
    const Row& row = table.rows()[at];
    if (!parse_number(row.cells[column]) || (unit.empty() && !shown.contains(row.line))) continue;
    table.rewrite(at, column, row.cells[column] + ' ' + (unit.empty() ? shown[row.line] : unit));
  }
}

void respell_column(Table& table, size_t column, const ColumnKind& kind, const Setting& options,
                    Faults& faults) {
  using Spelling = std::optional<std::string>;
  const Cells cells = kind.cells;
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
  } else if (cells == Cells::kTimes) {
    add_units(table, column, options["units"][kind.key]);
  }
}

/// Spells one end of a window, where the config states how a bare number counts from midnight.
std::string window_end(const std::string& cell, const Setting& unit) {
  constexpr double kSecondsInDay = 86400;
  if (!unit.given()) return cell;
  const std::optional<double> length = seconds_in_unit(unit.text());
  if (!length && unit.text() != "hhmm")
    unit.reject("give minutes, hours or seconds since midnight, or hhmm where 930 is 09:30");
  const std::optional<double> number = parse_number(cell);
  if (!number || *number < 0 || *number * length.value_or(1) > kSecondsInDay) return cell;
  return length
             ? time_of_day_text(std::llround(*number * *length))
             : fmt::format("{:02}:{:02}", std::lround(*number) / 100, std::lround(*number) % 100);
}

/// Makes one column of a window's two. An end that is left empty is the end of the day.
void join_window(KeyedTable& keyed, const ColumnKind& kind, const Setting& options) {
  const std::vector<Setting> headers = named_headers(kind, options);
  const Setting unit = options["units"][kind.key];
  if (headers.size() != 2) {
    if (unit.given()) unit.fail("applies only to a window in two columns; remove it");
    return;
  }
  const size_t start = column_named(keyed.table, headers[0]);
  const size_t end = column_named(keyed.table, headers[1]);
  std::vector<std::string> windows;
  for (const Row& row : keyed.table.rows()) {
    const std::string from = window_end(row.cells[start], unit);
    const std::string to = window_end(row.cells[end], unit);
    windows.push_back(
        from.empty() && to.empty()
            ? ""
            : fmt::format("{}-{}", from.empty() ? "00:00" : from, to.empty() ? "24:00" : to));
  }
  keyed.columns[kind.key] = keyed.table.add_column(
      fmt::format("{} to {}", headers[0].text(), headers[1].text()), std::move(windows));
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
  Table& table = keyed.table;
  keyed.columns = find_columns(table, kinds, options);
  const std::set<size_t> sources = source_columns(keyed, kinds, options);
  expect_usable_cells(table, sources);
  keyed.warnings = reader_warnings(table, sources);
  if (const auto hidden = hidden_rows_text(table); hidden && !options["hidden_rows"].given()) {
    keyed.warnings.push_back(fmt::format(
        "{}: the table is read with its {}; put hidden_rows: skip or hidden_rows: read beside the "
        "file's name",
        file.name, *hidden));
  }
  normalise_decimals(table, number_columns(keyed.columns, kinds), read_decimal_mark(options));
  Faults faults;
  for (const ColumnKind& kind : kinds) {
    if (kind.cells == Cells::kWindows) join_window(keyed, kind, options);
    if (keyed.columns.contains(kind.key))
      respell_column(table, keyed.columns.at(kind.key), kind, options, faults);
  }
  faults.raise();
  if (keyed.columns.contains("position")) split_positions(keyed);
  std::ranges::move(near_miss_warnings(keyed, kinds, options), std::back_inserter(keyed.warnings));
  return keyed;
}

}  // namespace rondo
