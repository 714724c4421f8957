#include "core/service/read/site_entries.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/decimals.h"
#include "core/io/table.h"
#include "core/io/text.h"

namespace rondo {
namespace {

/// A key that a table may hold, and the headers that are taken to mean it, likeliest first.
struct ColumnKind {
  std::string key;
  std::vector<std::string> headers;
  bool numeric = true;
};

const std::vector<ColumnKind>& column_kinds() {
  static const std::vector<ColumnKind> kinds = {
      {"id", {"id"}, false},
      {"x", {"x"}},
      {"y", {"y"}},
      {"lat", {"lat", "latitude"}},
      {"lon", {"lon", "longitude", "lng", "long"}},
      {"service", {"service"}},
      {"visit_cost", {"visit_cost", "visit cost"}},
      {"required", {"required"}, false},
      {"every", {"every"}},
      {"pays", {"pays"}},
      {"late", {"late"}},
  };
  return kinds;
}

/// Lays a site's own keys over the defaults.
Node with_defaults(Node own, const Setting& defaults) {
  if (!defaults.given()) return own;
  const auto is_every_key = [](const Node& child) {
    return child.key == "every" || child.key == "pays" || child.key == "late";
  };
  // A row with its own interval or pay keeps the rest of a default payoff of that form.
  const Setting payoff = defaults["payoff"];
  const bool adjusts = std::ranges::any_of(own.children, is_every_key);
  std::vector<Node> inherited = defaults.node().children;
  if (adjusts && payoff.given()) {
    std::erase_if(inherited, [](const Node& child) { return child.key == "payoff"; });
    if (payoff["every"].given()) {
      std::ranges::copy_if(payoff.node().children, std::back_inserter(inherited), is_every_key);
    }
  }
  for (Node& child : inherited) {
    if (own.find(child.key) != nullptr) continue;
    child.label = fmt::format("{}.{}", defaults.name(), child.key);
    own.put(std::move(child));
  }
  return own;
}

std::map<std::string, size_t> find_columns(const Table& table, const Setting& columns) {
  std::map<std::string, size_t> found;
  for (const ColumnKind& kind : column_kinds()) {
    const Setting named = columns[kind.key];
    if (!named.given()) continue;
    const auto column = table.column(named.text());
    if (!column) {
      named.reject("the table has no such header; " + suggest(named.text(), table.headers()));
    }
    found[kind.key] = *column;
  }
  const std::map<std::string, size_t> named = found;
  for (const ColumnKind& kind : column_kinds()) {
    for (const std::string& header : kind.headers) {
      if (found.contains(kind.key)) break;
      const auto column = table.column(header);
      const auto claims = [&](const auto& entry) { return entry.second == column; };
      if (column && std::ranges::none_of(named, claims)) found[kind.key] = *column;
    }
  }
  return found;
}

Table open_table(Config& config, const Setting& sites) {
  std::vector<std::string> keys;
  std::vector<std::string> expected;
  for (const ColumnKind& kind : column_kinds()) {
    keys.push_back(kind.key);
    expected.insert(expected.end(), kind.headers.begin(), kind.headers.end());
    if (sites["columns"][kind.key].given()) expected.push_back(sites["columns"][kind.key].text());
  }
  sites["columns"].allow(keys);
  return {config.open(sites["file"]), expected};
}

SiteEntry row_entry(const Table& table, const Table::Row& row,
                    const std::map<std::string, size_t>& columns, const Setting& defaults) {
  SiteEntry entry{table.row_node(row), "", {}};
  std::vector<Node> empty_cells;
  std::vector<bool> used(table.headers().size());
  for (const auto& [key, column] : columns) {
    Node cell = table.cell(row, column);
    cell.key = key;
    (cell.text.empty() ? empty_cells : entry.keys.children).push_back(std::move(cell));
    used[column] = true;
  }
  entry.keys = with_defaults(std::move(entry.keys), defaults);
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

std::vector<SiteEntry> table_entries(Config& config, const Setting& sites) {
  Table table = open_table(config, sites);
  const std::map<std::string, size_t> columns = find_columns(table, sites["columns"]);
  std::vector<NumberColumn> numbers;
  for (const ColumnKind& kind : column_kinds()) {
    if (kind.numeric && columns.contains(kind.key)) {
      numbers.push_back({columns.at(kind.key), kind.key == "lat" || kind.key == "lon"});
    }
  }
  std::optional<char> decimal;
  if (sites["decimal"].given()) decimal = ".,"[sites["decimal"].choice({"point", "comma"})];
  normalise_decimals(table, numbers, decimal);
  if (table.rows().empty())
    table.fail_at_header("there are no rows under this header; add the sites");

  std::vector<SiteEntry> entries;
  for (const Table::Row& row : table.rows()) {
    entries.push_back(row_entry(table, row, columns, sites["defaults"]));
  }
  return entries;
}

void add_listed(const Setting& list, std::vector<SiteEntry>& entries) {
  for (const Setting& site : list.items()) {
    if (!site.is_map()) site.reject("a site is a map, such as {id: depot, x: 0, y: 0}");
    entries.push_back({site.node(), site.name(), {}});
  }
}

}  // namespace

const std::vector<std::string>& site_keys() {
  static const std::vector<std::string> keys = [] {
    std::vector<std::string> all{"payoff"};
    for (const ColumnKind& kind : column_kinds()) all.push_back(kind.key);
    return all;
  }();
  return keys;
}

std::vector<SiteEntry> gather_sites(Config& config, const std::vector<Node>& named_by_travel) {
  const Setting sites = config.root()["sites"];
  std::vector<SiteEntry> entries;
  if (sites.is_list()) {
    add_listed(sites, entries);
    return entries;
  }
  if (sites.given() ? !sites.is_map() : named_by_travel.empty()) {
    sites.reject("give a list of sites, or a table as {file: sites.csv}");
  }
  sites.allow({"file", "columns", "defaults", "add", "decimal"});
  sites["defaults"].allow(site_keys());
  if (sites["file"].given()) {
    entries = table_entries(config, sites);
  } else if (named_by_travel.empty() && !sites["add"].given()) {
    sites["file"].reject("name the table of sites, such as file: sites.csv");
  } else {
    for (const Node& site : named_by_travel) {
      entries.push_back({with_defaults(site, sites["defaults"]), "", {}});
    }
  }
  if (sites["add"].given()) add_listed(sites["add"], entries);
  return entries;
}

}  // namespace rondo
