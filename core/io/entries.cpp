#include "core/io/entries.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "core/io/dates.h"
#include "core/io/decimals.h"
#include "core/io/table.h"
#include "core/io/text.h"

namespace rondo {
namespace {

using Columns = std::map<std::string, size_t>;

/// Lays an entry's own keys over the defaults.
Node with_defaults(Node own, const Setting& defaults, const EntryKind& kind) {
  if (!defaults.given()) return own;
  const auto is_flat = [&](const Node& child) {
    return std::ranges::count(kind.flat_keys, child.key) > 0;
  };
  std::vector<Node> inherited = defaults.node().children;
  // A row with its own interval, say, keeps the rest of a default payoff of that form.
  if (std::ranges::any_of(own.children, is_flat) && defaults[kind.nested_key].given()) {
    std::erase_if(inherited, [&](const Node& child) { return child.key == kind.nested_key; });
    std::ranges::copy_if(kind.flatten(defaults[kind.nested_key]), std::back_inserter(inherited),
                         is_flat);
  }
  for (Node& child : inherited) {
    if (own.find(child.key) != nullptr) continue;
    child.label = fmt::format("{}.{}", defaults.name(), child.key);
    own.put(std::move(child));
  }
  return own;
}

Columns find_columns(const Table& table, const Setting& columns, const EntryKind& kind) {
  Columns found;
  for (const ColumnKind& wanted : kind.columns) {
    const Setting named = columns[wanted.key];
    if (!named.given()) continue;
    const auto column = table.column(named.text());
    if (!column) {
      named.reject("the table has no such header; " + suggest(named.text(), table.headers()));
    }
    found[wanted.key] = *column;
  }
  const Columns named = found;
  for (const ColumnKind& wanted : kind.columns) {
    for (const std::string& header : wanted.headers) {
      if (found.contains(wanted.key)) break;
      const auto column = table.column(header);
      const auto claims = [&](const auto& entry) { return entry.second == column; };
      if (column && std::ranges::none_of(named, claims)) found[wanted.key] = *column;
    }
  }
  return found;
}

Table open_table(const InputFile& file, const Setting& list, const EntryKind& kind) {
  std::vector<std::string> keys;
  std::vector<std::string> expected;
  for (const ColumnKind& column : kind.columns) {
    keys.push_back(column.key);
    expected.insert(expected.end(), column.headers.begin(), column.headers.end());
    if (list["columns"][column.key].given()) expected.push_back(list["columns"][column.key].text());
  }
  list["columns"].allow(keys);
  return {file, expected};
}

void normalise_dates(Table& table, size_t column, const Setting& list) {
  const DateReader read_date(
      table.cells_of(column), read_date_order(list["dates"]),
      list.given() ? ", or put dates: day-first or dates: month-first beside the file's name" : "");
  for (size_t row = 0; row < table.rows().size(); ++row) {
    const Node cell = table.cell(table.rows()[row], column);
    if (!cell.text.empty()) table.rewrite(row, column, iso_date(read_date(Setting(cell))));
  }
}

Entry row_entry(const Table& table, const Table::Row& row, const Columns& columns,
                const Setting& defaults, const EntryKind& kind) {
  Entry entry{table.row_node(row)};
  std::vector<Node> empty_cells;
  std::vector<bool> used(table.headers().size());
  for (const auto& [key, column] : columns) {
    Node cell = table.cell(row, column);
    cell.key = key;
    (cell.text.empty() ? empty_cells : entry.keys.children).push_back(std::move(cell));
    used[column] = true;
  }
  entry.keys = with_defaults(std::move(entry.keys), defaults, kind);
  // An empty cell that no default fills stays, so that a complaint about it names its column.
  for (Node& cell : empty_cells) {
    if (entry.keys.find(cell.key) == nullptr) entry.keys.put(std::move(cell));
  }
  for (size_t column = 0; column < used.size(); ++column) {
    if (!used[column] && !table.headers()[column].empty()) {
      entry.notes.emplace_back(table.headers()[column], row.cells[column]);
    }
  }
  return entry;
}

std::vector<Entry> table_entries(const InputFile& file, const Setting& list,
                                 const EntryKind& kind) {
  Table table = open_table(file, list, kind);
  const Columns columns = find_columns(table, list["columns"], kind);
  std::vector<NumberColumn> numbers;
  for (const ColumnKind& column : kind.columns) {
    if (column.cells == Cells::kText || !columns.contains(column.key)) continue;
    if (column.cells == Cells::kDates) {
      normalise_dates(table, columns.at(column.key), list);
    } else {
      numbers.push_back({columns.at(column.key), column.key == "lat" || column.key == "lon",
                         column.cells == Cells::kCounts});
    }
  }
  std::optional<char> decimal;
  if (list["decimal"].given()) decimal = ".,"[list["decimal"].choice({"point", "comma"})];
  normalise_decimals(table, numbers, decimal);
  if (table.rows().empty())
    table.fail_at_header(
        fmt::format("there are no rows under this header; add the {}s", kind.noun));

  std::vector<Entry> entries;
  for (const Table::Row& row : table.rows()) {
    entries.push_back(row_entry(table, row, columns, list["defaults"], kind));
  }
  return entries;
}

void add_listed(const Setting& list, const EntryKind& kind, std::vector<Entry>& entries) {
  for (const Setting& item : list.items()) {
    if (!item.is_map())
      item.reject(fmt::format("each {} is a map, such as {}", kind.noun, kind.example));
    entries.push_back({item.node(), item.name()});
  }
}

std::vector<Entry> written_entries(Config& config, const Setting& list, const EntryKind& kind,
                                   const std::vector<Node>& named_elsewhere) {
  std::vector<Entry> entries;
  if (list.is_list()) {
    add_listed(list, kind, entries);
    return entries;
  }
  if (list.given() ? !list.is_map() : named_elsewhere.empty()) {
    list.reject(fmt::format("give a list of {0}s, or a table as {{file: {0}s.csv}}", kind.noun));
  }
  list.allow({"file", "columns", "defaults", "add", "decimal", "dates"});
  list["defaults"].allow(kind.keys());
  if (list["file"].given()) {
    entries = table_entries(config.open(list["file"]), list, kind);
  } else if (named_elsewhere.empty() && !list["add"].given()) {
    list["file"].reject(fmt::format("name the table of {0}s, such as file: {0}s.csv", kind.noun));
  } else {
    for (const Node& named : named_elsewhere)
      entries.push_back({with_defaults(named, list["defaults"], kind)});
  }
  if (list["add"].given()) add_listed(list["add"], kind, entries);
  return entries;
}

void give_ids(std::vector<Entry>& entries, const std::string& noun) {
  std::unordered_map<std::string, const Node*> first_use;
  for (Entry& entry : entries) {
    const Setting id = entry.setting()["id"];
    const bool has_id = entry.keys.find("id") != nullptr;
    if (has_id && (!id.given() || id.text().empty()))
      id.reject(fmt::format("every {} needs an id of its own", noun));
    entry.id = has_id ? id.text() : std::to_string(first_use.size() + 1);
    const auto [first, is_new] = first_use.emplace(entry.id, &entry.keys);
    if (!is_new) {
      id.fail(fmt::format("repeats \"{}\", first used at {}; give each {} its own id", entry.id,
                          first->second->place(), noun));
    }
  }
}

}  // namespace

std::vector<std::string> EntryKind::keys() const {
  std::vector<std::string> all{nested_key};
  for (const ColumnKind& column : columns) all.push_back(column.key);
  return all;
}

std::vector<Entry> table_entries(const InputFile& file, const std::vector<ColumnKind>& columns) {
  const Node nothing;
  return table_entries(file, Setting(nothing), {.noun = "visit", .columns = columns});
}

std::vector<Entry> gather_entries(Config& config, const EntryKind& kind,
                                  const std::vector<Node>& named_elsewhere) {
  const Setting list = config.root()[kind.noun + 's'];
  std::vector<Entry> entries = written_entries(config, list, kind, named_elsewhere);
  if (entries.empty() || entries.size() > kind.most) {
    list.fail(fmt::format("holds {} {}s; give from 1 to {}", entries.size(), kind.noun, kind.most));
  }
  const std::vector<std::string> keys = kind.keys();
  for (const Entry& entry : entries) entry.setting().allow(keys);
  give_ids(entries, kind.noun);
  return entries;
}

}  // namespace rondo
