#include "core/io/table/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/io/errors.h"
#include "core/io/positions.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/time/duration.h"

namespace rondo {
namespace {

/// Whether a header's last word only names the usual unit of a position, a load or money.
bool is_plain_unit(std::string_view word) {
  static const std::set<std::string_view> words = {"deg",   "degrees", "dg",  "dd",  "°",
                                                   "wgs84", "wgs 84",  "kg",  "€",   "$",
                                                   "£",     "eur",     "usd", "gbp", "y/n"};
  return words.contains(word);
}

/// A row of data may hold a word that is also a header, such as "Y" for yes or "Open". Its numbers
/// give it away.
bool is_data(const Row& row, const std::set<std::string>& headers_in_it) {
  size_t numbers = 0;
  size_t fractions = 0;
  for (const std::string& cell : row.cells) {
    const bool has_digit = cell.find_first_of("0123456789") != std::string::npos;
    const std::optional<double> number = has_digit ? parse_degrees(cell) : std::nullopt;
    numbers += number ? 1 : 0;
    fractions += number && *number != std::floor(*number) ? 1 : 0;
  }
  const bool only_letters =
      std::ranges::all_of(headers_in_it, [](const std::string& name) { return name.size() == 1; });
  return only_letters ? numbers > headers_in_it.size() || fractions > 0
                      : fractions >= headers_in_it.size();
}

}  // namespace

Heading::Heading(std::string_view header) {
  std::string text = normalised(lower_case(trim(header)));
  for (const std::string_view blank : {"\u00A0", "\u200B", "\n"}) replace_all(text, blank, " ");
  while (!text.empty() && std::string_view(")]*: ").find(text.back()) != std::string::npos)
    text.pop_back();
  if (const size_t cut = text.find_last_of("([_ /,"); cut != std::string::npos && cut > 0) {
    const std::string last = text.substr(cut + 1);
    // One letter is a unit only in brackets, or else "pos y" would be in years.
    const bool bracketed = text[cut] == '(' || text[cut] == '[';
    const bool timed = seconds_in_unit(last) &&
                       (bracketed || last.size() > 1 || last == "s" || last == "h" || last == "d");
    if (timed) unit = last;
    if (timed || is_plain_unit(last))
      text.resize(text.substr(0, cut).ends_with(" in") ? cut - 3 : cut);
  }
  std::ranges::copy_if(text, std::back_inserter(name), [](char letter) {
    return std::string_view(" _-./,\n\t#").find(letter) == std::string::npos;
  });
}

Table::Table(const InputFile& file, const std::vector<std::string>& expected,
             const std::string& sheet)
    : file_(std::make_shared<std::string>(file.name)) {
  std::set<std::string> wanted;
  for (const std::string& header : expected) wanted.insert(Heading(header).name);
  const HeaderCount known = [&](const Row& row) {
    constexpr size_t kLongestHeader = 200;
    std::set<std::string> found;
    for (const std::string& cell : row.cells) {
      if (cell.size() > kLongestHeader) continue;
      if (std::string name = Heading(cell).name; wanted.contains(name))
        found.insert(std::move(name));
    }
    return found.empty() || is_data(row, found) ? 0 : found.size();
  };
  Rows read = read_rows(file, known, sheet);
  const auto header = read.rows.begin() + static_cast<long>(header_row(read.rows, known));
  Row headers = std::move(*header);
  read.rows.erase(read.rows.begin(), header + 1);
  // Exports that were pasted together repeat their header.
  std::erase_if(read.rows,
                [&](const Row& row) { return row.cells.size() > 1 && row.cells == headers.cells; });
  *this = Table(file.name, std::move(headers), std::move(read));
}

Table::Table(const std::string& file, Row header, Rows rows)
    : file_(std::make_shared<std::string>(file)),
      separator_(rows.separator),
      typed_(rows.typed),
      remarks_(std::move(rows.remarks)),
      header_(std::move(header)) {
  keep_rows(std::move(rows.rows));
}

void Table::keep_rows(std::vector<Row> rows) {
  for (Row& row : rows) {
    // A workbook's cells cannot shift into the wrong column, so a cell without a header is only a
    // remark.
    if (row.cells.size() > header_.cells.size() && !typed_) {
      fail(row.line,
           fmt::format("this row has {} cells, but the header has {}; put quotes around any cell "
                       "that holds \"{}\", and give every column a header",
                       row.cells.size(), header_.cells.size(), separator_));
    }
    row.cells.resize(header_.cells.size());
  }
  rows_ = std::move(rows);
}

std::optional<size_t> Table::column(std::string_view header) const {
  const auto only = [&](auto matches) {
    std::optional<size_t> found;
    for (size_t at = 0; at < header_.cells.size(); ++at) {
      if (!matches(header_.cells[at].substr(0, 2 * header.size() + 100))) continue;
      if (found) {
        fail_at_header(fmt::format("columns {} and {} are both headed \"{}\"; rename one",
                                   *found + 1, at + 1, header_.cells[at]));
      }
      found = at;
    }
    return found;
  };
  const std::string exact = lower_case(trim(header));
  if (const auto found = only([&](const std::string& cell) { return lower_case(cell) == exact; }))
    return found;
  const Heading loose(header);
  return only([&](const std::string& cell) {
    const Heading own(cell);
    return !own.name.empty() && own.name == loose.name &&
           (loose.unit.empty() || own.unit == loose.unit);
  });
}

std::vector<std::string> Table::cells_of(size_t column) const {
  std::vector<std::string> cells;
  cells.reserve(rows_.size());
  for (const Row& row : rows_) cells.push_back(row.cells[column]);
  return cells;
}

Node Table::row_node(const Row& row) const {
  Node node;
  node.kind = Node::Kind::kMap;
  node.file = file_;
  node.line = row.line;
  return node;
}

Node Table::cell(const Row& row, size_t column) const {
  Node node = row_node(row);
  node.text = row.cells[column];
  node.kind = node.text.empty() ? Node::Kind::kNull : Node::Kind::kScalar;
  node.label = fmt::format("column \"{}\"", header_.cells[column]);
  return node;
}

size_t Table::add_column(std::string header, std::vector<std::string> cells) {
  for (size_t row = 0; row < rows_.size(); ++row) rows_[row].cells.push_back(std::move(cells[row]));
  header_.cells.push_back(std::move(header));
  return header_.cells.size() - 1;
}

void Table::rewrite(size_t row, size_t column, std::string text) {
  rows_[row].cells[column] = std::move(text);
}

void Table::drop_hidden_rows() {
  std::erase_if(rows_, [](const Row& row) { return row.hidden; });
}

void Table::fail(int line, std::string_view message) const {
  throw InputError(fmt::format("{}:{}: {}", *file_, line, message));
}

std::string guard_blanks(const std::string& id) {
  return trim(id).size() == id.size() ? id : '[' + id + ']';
}

std::optional<std::string> id_with_blanks(std::string_view cell) {
  if (cell.size() < 3 || cell.front() != '[' || cell.back() != ']') return std::nullopt;
  const std::string_view id = cell.substr(1, cell.size() - 2);
  return trim(id).size() == id.size() ? std::nullopt : std::optional(std::string(id));
}

std::string csv_text(std::string_view text) {
  const bool guarded = text.find_first_of("=+-@\t\r'") == 0;
  if (!guarded && text.find_first_of(",;\t\"\n\r") == std::string_view::npos) {
    return std::string(text);
  }
  std::string cell = guarded ? "\"'" : "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

}  // namespace rondo
