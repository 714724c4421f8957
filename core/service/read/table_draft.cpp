#include "core/service/read/table_draft.h"

#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "core/io/json.h"
#include "core/io/table/unread_columns.h"
#include "core/io/text/unicode.h"
#include "core/rota/read/read_calendar.h"

namespace rondo::service {
namespace {

using YamlMap = std::map<std::string, std::string>;

std::string flow_line(const std::string& key, const YamlMap& map) {
  std::vector<std::string> pairs;
  pairs.reserve(map.size());
  for (const auto& [name, value] : map) pairs.push_back(fmt::format("{}: {}", name, value));
  return map.empty() ? "" : fmt::format("  {}: {{{}}}\n", key, fmt::join(pairs, ", "));
}

/// A draft may come to have a calendar or not, so it knows the keys of both.
std::vector<ColumnKind> columns_of_any_site() {
  std::vector<ColumnKind> columns = rota::contract_kind().columns;
  columns.push_back({"each_agent", {"each_agent"}, Cells::kText});
  return columns;
}

}  // namespace

std::string yaml_text(const std::string& text) {
  const bool plain =
      !text.empty() &&
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./") ==
          std::string::npos;
  return plain && lower_case(text) != "null" ? text : json_line(text);
}

TableDraft::TableDraft(const InputFile& file, const std::string& sheet)
    : file_(file),
      keys_(sheet.empty() ? YamlMap() : YamlMap{{"sheet", yaml_text(sheet)}}),
      keyed_(read()) {}

KeyedTable TableDraft::read() {
  const std::string text = yaml();
  options_ = text.empty() ? Node() : parse_document({"the new config", text});
  return read_keyed_table(file_, columns_of_any_site(), Setting(options_));
}

std::vector<size_t> TableDraft::unread() const { return unread_columns(keyed_, Setting(options_)); }

void TableDraft::name(const std::map<std::string, std::vector<size_t>>& columns_by_key) {
  for (const auto& [key, columns] : columns_by_key) {
    std::vector<std::string> headers;
    headers.reserve(columns.size());
    for (const size_t at : columns) headers.push_back(yaml_text(table().headers()[at]));
    if (headers.empty()) headers.emplace_back("false");
    columns_[key] =
        headers.size() == 1 ? headers.front() : fmt::format("[{}]", fmt::join(headers, ", "));
  }
  keyed_ = read();
}

void TableDraft::set_unit(const std::string& key, const std::string& unit) {
  units_[key] = unit;
  keyed_ = read();
}

void TableDraft::set(const std::string& key, const std::string& value) {
  keys_[key] = value;
  keyed_ = read();
}

std::string TableDraft::yaml() const {
  std::string text;
  for (const auto& [key, value] : keys_) text += fmt::format("  {}: {}\n", key, value);
  return text + flow_line("columns", columns_) + flow_line("units", units_);
}

}  // namespace rondo::service
