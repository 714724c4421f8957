#include "core/io/config/entries.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "core/io/config/text_files.h"
#include "core/io/limits.h"
#include "core/io/table/row_messages.h"

namespace rondo {
namespace {

using ColumnNumbers = std::map<std::string, size_t>;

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
    child.inherited = true;
    own.put(std::move(child));
  }
  return own;
}

Entry row_entry(const Table& table, const Table::Row& row, const ColumnNumbers& columns,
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

std::vector<Entry> row_entries(const KeyedTable& keyed, const Setting& list,
                               const EntryKind& kind) {
  const Table& table = keyed.table;
  const ColumnNumbers& columns = keyed.columns;
  if (table.rows().empty() && !columns.contains(kind.key_of_an_empty_table))
    table.fail_at_header(
        fmt::format("there are no rows under this header; add the {}", kind.plural()));
  if (table.rows().size() > kind.most) {
    table.fail(table.rows()[kind.most].line,
               fmt::format("this table has {} {}, and the limit is {}; split it",
                           table.rows().size(), kind.plural(), kind.most));
  }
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
    list.reject(fmt::format("give a list of {0}, or a table as {{file: {0}.csv}}", kind.plural()));
  }
  list.allow({"file", "columns", "defaults", "add", "sheet", "encoding", "decimal", "dates",
              "units", "notes", "hidden_rows", "unusable_rows"});
  list["defaults"].allow(kind.keys());
  if (list["file"].given()) {
    const KeyedTable keyed = read_keyed_table(open_text_file(config, list), kind.columns, list);
    for (const std::string& warning : keyed.warnings) config.warn(warning);
    entries = row_entries(keyed, list, kind);
    if (kind.review) {
      for (const std::string& warning : kind.review(keyed, kind, config.root()))
        config.warn(warning);
    }
  } else if (named_elsewhere.empty() && !list["add"].given()) {
    list["file"].reject(fmt::format("name the table of {0}, such as file: {0}.csv", kind.plural()));
  } else {
    for (const Node& named : named_elsewhere)
      entries.push_back({with_defaults(named, list["defaults"], kind)});
  }
  if (list["add"].given()) add_listed(list["add"], kind, entries);
  return entries;
}

void give_id(Entry& entry, const std::string& noun,
             std::unordered_map<std::string, const Node*>& first_use) {
  const Setting id = entry.setting()["id"];
  const bool has_id = entry.keys.find("id") != nullptr;
  if (has_id && (!id.given() || id.text().empty()))
    id.reject(fmt::format("every {} needs an id of its own", noun));
  if (has_id) entry.id = id.text();
  const auto [first, is_new] = first_use.emplace(entry.id, &entry.keys);
  if (!is_new) {
    id.fail(fmt::format("repeats \"{}\", first used at {}; give each {} its own id", entry.id,
                        first->second->location(), noun));
  }
}

/// With `unusable_rows: skip`, a row that cannot be read is left out with a warning.
void drop_unusable(std::vector<Entry>& entries, Config& config, const EntryKind& kind) {
  std::vector<std::string> problems;
  std::erase_if(entries, [&](const Entry& entry) {
    try {
      // An entry with a name comes from a list in the config, and is never skipped.
      if (!entry.name.empty()) return false;
      if (const Setting id = entry.setting()["id"]; entry.keys.find("id") != nullptr && !id.given())
        id.reject(fmt::format("every {} needs an id of its own", kind.noun));
      kind.try_out(entry.setting());
      return false;
    } catch (const InputError& error) {
      problems.push_back(error.problems().front());
      return true;
    }
  });
  for (const AlikeProblems& alike : group_alike(problems)) {
    config.warn(fmt::format("{} (the row is left out{})", alike.first,
                            alike.other_lines.empty() ? "" : ", like " + alike.others()));
  }
}

}  // namespace

Node Entry::own_keys() const {
  Node own = keys;
  std::erase_if(own.children, [](const Node& child) { return child.inherited; });
  return own;
}

std::vector<std::string> EntryKind::keys() const {
  std::vector<std::string> all;
  if (!nested_key.empty()) all.push_back(nested_key);
  for (const ColumnKind& column : columns) {
    if (column.cells != Cells::kPositions) all.push_back(column.key);
  }
  return all;
}

std::vector<Entry> table_entries(const InputFile& file, const std::vector<ColumnKind>& columns,
                                 const std::string& key_of_an_empty_table) {
  const Node nothing;
  return row_entries(read_keyed_table(file, columns, Setting(nothing)), Setting(nothing),
                     {.noun = "visit",
                      .most = kMostRows,
                      .columns = columns,
                      .key_of_an_empty_table = key_of_an_empty_table});
}

std::vector<Entry> table_entries(Config& config, const Setting& options,
                                 const std::vector<ColumnKind>& columns) {
  options.allow(
      {"file", "columns", "sheet", "encoding", "decimal", "dates", "notes", "hidden_rows"});
  const KeyedTable keyed = read_keyed_table(open_text_file(config, options), columns, options);
  for (const std::string& warning : keyed.warnings) config.warn(warning);
  if (keyed.columns.empty()) {
    keyed.table.fail_at_header(
        fmt::format("expected a row of headers, such as \"{}\"; add one, or name yours under {}",
                    columns.front().key, options["columns"].name()));
  }
  return row_entries(keyed, options,
                     {.noun = "row",
                      .most = kMostRows,
                      .columns = columns,
                      .key_of_an_empty_table = keyed.columns.begin()->first});
}

Node table_keys(const Setting& table) {
  if (table.is_map()) return table.node();
  Node file = table.node();
  file.key = "file";
  file.label = table.name();
  return {.kind = Node::Kind::kMap, .line = file.line, .file = file.file, .children = {file}};
}

std::vector<Entry> gather_entries(Config& config, const EntryKind& kind, Faults& faults,
                                  const std::vector<Node>& named_elsewhere) {
  const Setting list = config.root()[kind.plural()];
  std::vector<Entry> entries = written_entries(config, list, kind, named_elsewhere);
  // Rows keep their numbers, whichever are left out.
  for (size_t at = 0; at < entries.size(); ++at) entries[at].id = std::to_string(at + 1);
  if (list.is_map() && list["unusable_rows"].given() &&
      list["unusable_rows"].choice({"refuse", "skip"}) == 1)
    drop_unusable(entries, config, kind);
  if (entries.empty() || entries.size() > kind.most)
    list.fail(
        fmt::format("holds {} {}; give from 1 to {}", entries.size(), kind.plural(), kind.most));
  const std::vector<std::string> keys = kind.keys();
  std::unordered_map<std::string, const Node*> first_use;
  for (Entry& entry : entries) {
    faults.attempt([&] { entry.setting().allow(keys); });
    faults.attempt([&] { give_id(entry, kind.noun, first_use); });
  }
  return entries;
}

}  // namespace rondo
