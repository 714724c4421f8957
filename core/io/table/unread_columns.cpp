#include "core/io/table/unread_columns.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "core/io/json.h"
#include "core/io/text/words.h"

namespace rondo {
namespace {

/// One other letter makes "date" of "late", so a short word may only have its letters mixed up or
/// lack one.
bool is_slip_of(const std::string& known, const std::string& name) {
  constexpr size_t kShortWord = 4;
  constexpr size_t kLongWord = 9;
  const size_t allowed = known.size() >= kLongWord ? 2 : 1;
  if (known.size() < kShortWord || name.size() > known.size() + allowed) return false;
  if (known.size() == kShortWord && name.size() >= kShortWord &&
      !std::ranges::is_permutation(known, name))
    return false;
  return edit_distance(known, name) <= allowed;
}

void add_names(const Setting& headers, std::set<std::string>& names) {
  if (!headers.given()) return;
  for (const Setting& header : headers.is_list() ? headers.items() : std::vector{headers})
    names.insert(Heading(header.text()).name);
}

std::string quoted_headers(const Table& table, const std::vector<size_t>& columns) {
  std::vector<std::string> headers;
  headers.reserve(columns.size());
  for (const size_t column : columns) headers.push_back(json_line(table.headers()[column]));
  return fmt::format("{}", fmt::join(headers, ", "));
}

}  // namespace

std::vector<size_t> unread_columns(const KeyedTable& keyed, const Setting& options) {
  const Table& table = keyed.table;
  // A column that was split or joined is read through its copies.
  std::set<std::string> read;
  for (const auto& [key, column] : keyed.columns) read.insert(table.headers()[column]);
  std::set<std::string> named;
  add_names(options["notes"], named);
  for (const auto& [key, column] : keyed.columns) {
    if (options["columns"][key].is_list()) add_names(options["columns"][key], named);
  }
  std::vector<size_t> unread;
  for (size_t column = 0; column < table.headers().size(); ++column) {
    const std::string& header = table.headers()[column];
    const auto is_filled = [&](const Row& row) { return !row.cells[column].empty(); };
    if (!read.contains(header) && !named.contains(Heading(header).name) &&
        std::ranges::any_of(table.rows(), is_filled))
      unread.push_back(column);
  }
  return unread;
}

bool lacks_column(const KeyedTable& keyed, const Setting& options, const std::string& key) {
  return !keyed.columns.contains(key) && !options["columns"][key].given();
}

const ColumnKind* kind_resembling(const std::string& header, const std::vector<ColumnKind>& kinds) {
  const std::string name = Heading(header).name;
  const ColumnKind* nearly = nullptr;
  for (const ColumnKind& kind : kinds) {
    // A "location" is more often an address.
    if (kind.cells == Cells::kPositions) continue;
    for (const std::string& usual : kind.headers) {
      const std::string known = Heading(usual).name;
      if (known == name) return &kind;
      if (nearly == nullptr && is_slip_of(known, name)) nearly = &kind;
    }
  }
  return nearly;
}

std::string unread_column_warning(const Table& table, const std::vector<size_t>& columns,
                                  const std::string& what, const std::string& remedy) {
  const std::string headers = quoted_headers(table, columns);
  return fmt::format(
      "{}: the {} {} looks like {}, but is only carried along as a note; {}to leave it so, put "
      "notes: [{}] beside the file's name",
      table.row_node(table.header()).location(), columns.size() == 1 ? "column" : "pair of columns",
      headers, what, remedy.empty() ? "" : fmt::format("to make it count, {}; ", remedy), headers);
}

std::string how_to_name(const Table& table, const std::vector<size_t>& columns,
                        const std::string& key) {
  const std::string headers = quoted_headers(table, columns);
  return fmt::format("put columns: {{{}: {}}} beside the file's name", key,
                     columns.size() == 1 ? headers : '[' + headers + ']');
}

std::vector<std::string> near_miss_warnings(const KeyedTable& keyed,
                                            const std::vector<ColumnKind>& kinds,
                                            const Setting& options) {
  std::vector<std::string> warnings;
  for (const size_t column : unread_columns(keyed, options)) {
    const ColumnKind* kind = kind_resembling(keyed.table.headers()[column], kinds);
    if (kind == nullptr || !lacks_column(keyed, options, kind->key)) continue;
    warnings.push_back(unread_column_warning(keyed.table, {column},
                                             fmt::format("the key \"{}\"", kind->key),
                                             how_to_name(keyed.table, {column}, kind->key)));
  }
  return warnings;
}

}  // namespace rondo
