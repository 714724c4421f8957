#include "core/contractors/read_lists.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/table/decimals.h"
#include "core/io/text/text.h"
#include "core/io/text/words.h"

namespace rondo::contractors {
namespace {

/// Blanks and commas also occur within numbers, so they part a cell only if nothing plainer does.
Node parts_of(const Setting& cell) {
  const std::string text = plain_blanks(cell.text());
  const bool by_commas = text.find(' ') == std::string::npos && std::ranges::count(text, ',') > 1;
  const char* const mark = text.find(';') != std::string::npos ? ";" : (by_commas ? "," : " ");
  Node list = cell.as_list(mark);
  if (*mark != ' ' &&
      std::ranges::count(text, *mark) - (text.ends_with(mark) ? 1 : 0) >= std::ssize(list.children))
    cell.reject("a number is missing from this list");
  for (Node& item : list.children) {
    if (item.text.ends_with(',')) item.text.pop_back();
  }
  return list;
}

/// An entry's own key takes the place of any that came from a table's defaults.
std::optional<Setting> the_one_given(std::vector<Setting> keys) {
  std::erase_if(keys, [](const Setting& key) { return !key.given(); });
  const auto is_inherited = [](const Setting& key) { return key.node().inherited; };
  if (!std::ranges::all_of(keys, is_inherited)) std::erase_if(keys, is_inherited);
  if (keys.size() > 1)
    keys[1].fail(fmt::format("is given as well as {}; keep one of them", keys[0].name()));
  return keys.empty() ? std::nullopt : std::optional(keys.front());
}

}  // namespace

std::vector<Setting> optional_items(const Setting& list) {
  return list.given() ? list.items() : std::vector<Setting>();
}

/// The numbers of a cell are read like a column of their own, with any decimal mark or currency.
Node ListReader::spelt_out(const Setting& cell) const {
  if (!cell.given() || cell.is_map()) cell.reject("it must be a list of numbers");
  if (cell.is_list()) return cell.node();
  Node list = parts_of(cell);
  Rows rows;
  for (const Node& item : list.children) rows.rows.push_back({list.line, {item.text}});
  Table column(*list.file, {list.line, {list.key}}, std::move(rows));
  normalise_decimals(column, {{.may_be_money = true}}, decimal_mark_);
  for (size_t at = 0; at < list.children.size(); ++at)
    list.children[at].text = column.rows()[at].cells.front();
  return list;
}

std::vector<double> ListReader::numbers(const Setting& list, const ReadNumber& read) const {
  const Node items = spelt_out(list);
  std::vector<double> found;
  for (const Setting& item : Setting(items, list.name()).items()) found.push_back(read(item));
  return found;
}

std::vector<double> ListReader::by_period(const Setting& list, const std::string& plural,
                                          const ReadNumber& read) const {
  std::vector<double> found = numbers(list, read);
  if (std::ssize(found) != horizon_ && (list.is_list() || found.size() != 1)) {
    list.fail(
        fmt::format("lists {} {}, but the horizon has {} periods; give one for each, or one number",
                    found.size(), plural, horizon_));
  }
  return found;
}

Profile ListReader::by_level(const Setting& list, int levels, const ReadNumber& read) const {
  const bool has_rows = !list.is_list() && list.text().find('|') != std::string::npos;
  const Node rows = has_rows ? list.as_list("|") : spelt_out(list);
  if (std::ssize(rows.children) != levels) {
    list.fail(fmt::format("lists {} levels, but its road has {}; give one for each, from level 0",
                          rows.children.size(), levels));
  }
  Profile found;
  for (const Setting& row : Setting(rows, list.name()).items()) {
    found.rows.push_back(has_rows || row.is_list() ? by_period(row, "numbers", read)
                                                   : std::vector{read(row)});
  }
  return found;
}

Profile ListReader::profile(const Setting& keys, const std::string& key, int levels,
                            const ReadNumber& read) const {
  const std::optional<Setting> given =
      the_one_given({keys[key], keys[key + "_by_period"], keys[key + "_by_level"]});
  if (!given) return {{{0}}};
  if (given->node().key.ends_with("_by_level")) return by_level(*given, levels, read);
  // A cost never depends on the level, so a list of costs can mean only one thing.
  const bool is_cost = key == "cost";
  if (given->node().key.ends_with("_by_period") || (is_cost && given->is_list()))
    return {{by_period(*given, is_cost ? "costs" : "numbers", read)}};
  if (given->is_list())
    given->reject(fmt::format("give one number, or a list as {0}_by_period or {0}_by_level", key));
  return {{{read(*given)}}};
}

}  // namespace rondo::contractors
