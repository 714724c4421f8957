#include "core/io/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "core/io/errors.h"
#include "core/io/text.h"

namespace rondo {
namespace {

using Row = Table::Row;

/// Splits text into rows of trimmed cells, and drops the blank rows.
class Splitter {
 public:
  Splitter(std::string_view text, char separator, int line)
      : text_(text), separator_(separator), line_(line) {}

  std::vector<Row> rows() {
    std::vector<Row> rows;
    while (!text_.empty()) {
      Row row{line_, {}};
      do {
        row.cells.emplace_back(trim(cell()));
      } while (take(separator_));
      if (take('\n')) ++line_;
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
    return rows;
  }

  /// The line of the first quote that was not closed properly, or 0.
  [[nodiscard]] int broken_quote() const { return broken_quote_; }

 private:
  bool take(char wanted) {
    const bool found = text_.starts_with(wanted);
    if (found) text_.remove_prefix(1);
    return found;
  }

  std::string cell() {
    while (take(' ')) {
    }
    const int first_line = line_;
    std::string text = take('"') ? quoted() : "";
    const size_t end = std::min(text_.find_first_of(std::string{separator_, '\n'}), text_.size());
    // A stray quote that another row's quote closes would swallow the rows between them.
    if (line_ > first_line && !trim(text_.substr(0, end)).empty()) blame(first_line);
    text += text_.substr(0, end);
    text_.remove_prefix(end);
    return text;
  }

  std::string quoted() {
    const int first_line = line_;
    std::string text;
    while (!text_.empty()) {
      if (take('"') && !text_.starts_with('"')) return text;
      if (text_.front() == '\n') ++line_;
      text += text_.front();
      text_.remove_prefix(1);
    }
    blame(first_line);
    return text;
  }

  void blame(int line) {
    if (broken_quote_ == 0) broken_quote_ = line;
  }

  std::string_view text_;
  char separator_;
  int line_;
  int broken_quote_ = 0;
};

/// One way to read a file: a separator and a header row.
struct Reading {
  char separator = ',';
  std::vector<Row> rows;
  int broken_quote = 0;
  size_t header = 0;
  size_t known_headers = 0;
  size_t regular_rows = 0;  ///< Rows of the commonest width, if that is more than one cell.
};

Reading try_separator(std::string_view text, char separator, int first_line,
                      const std::set<std::string>& expected) {
  Splitter splitter(text, separator, first_line);
  Reading reading{separator, splitter.rows(), splitter.broken_quote()};
  std::map<size_t, size_t> rows_of_width;
  size_t usual_width = 0;
  for (const Row& row : reading.rows) {
    const size_t count = ++rows_of_width[row.cells.size()];
    if (count >= rows_of_width[usual_width]) usual_width = row.cells.size();
  }
  reading.regular_rows = usual_width > 1 ? rows_of_width[usual_width] : 0;
  // Without a known header, titles are told by being narrower than the rows.
  while (reading.header < reading.rows.size() &&
         reading.rows[reading.header].cells.size() < usual_width) {
    ++reading.header;
  }
  constexpr size_t kMostTitleRows = 50;
  for (size_t at = 0; at < std::min(reading.rows.size(), kMostTitleRows); ++at) {
    std::set<std::string> known;
    for (const std::string& cell : reading.rows[at].cells) {
      if (expected.contains(lower_case(cell))) known.insert(lower_case(cell));
    }
    if (known.size() > reading.known_headers) {
      reading.known_headers = known.size();
      reading.header = at;
    }
  }
  return reading;
}

/// Takes Excel's "sep=;" line off the text, and returns its separator.
std::optional<char> take_separator_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  const std::string_view bare = line.starts_with('"') ? line.substr(1) : line;
  if (bare.size() < 5 || lower_case(bare.substr(0, 4)) != "sep=") return std::nullopt;
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return bare[4];
}

}  // namespace

Table::Table(const InputFile& file, const std::vector<std::string>& expected)
    : file_(std::make_shared<std::string>(file.name)) {
  const std::string decoded = decode_text(file.bytes, file.name);
  std::string_view text = decoded;
  const std::optional<char> declared = take_separator_line(text);
  std::set<std::string> wanted;
  for (const std::string& header : expected) wanted.insert(lower_case(trim(header)));

  std::optional<Reading> best;
  for (const char separator : declared ? std::string(1, *declared) : std::string("\t;,|")) {
    Reading reading = try_separator(text, separator, declared ? 2 : 1, wanted);
    const auto merit = [](const Reading& of) {
      const bool splits = of.header < of.rows.size() && of.rows[of.header].cells.size() > 1;
      return std::tuple(of.known_headers, splits, splits ? of.regular_rows : 0);
    };
    if (!best || merit(reading) > merit(*best)) best = std::move(reading);
  }
  if (!best || best->rows.empty()) fail(1, "the table is empty; it needs a header and some rows");
  if (best->broken_quote != 0) {
    fail(best->broken_quote, "a quote (\") opens here and is never closed; close or remove it");
  }
  separator_ = best->separator;
  header_ = best->rows[best->header];
  best->rows.erase(best->rows.begin(), best->rows.begin() + static_cast<long>(best->header) + 1);
  keep_rows(std::move(best->rows));
}

void Table::keep_rows(std::vector<Row> rows) {
  for (Row& row : rows) {
    if (row.cells.size() > header_.cells.size()) {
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
  const std::string wanted = lower_case(trim(header));
  std::optional<size_t> found;
  for (size_t at = 0; at < header_.cells.size(); ++at) {
    if (lower_case(header_.cells[at]) != wanted) continue;
    if (found) {
      fail_at_header(fmt::format("columns {} and {} are both headed \"{}\"; rename one", *found + 1,
                                 at + 1, header_.cells[at]));
    }
    found = at;
  }
  return found;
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

void Table::rewrite(size_t row, size_t column, std::string text) {
  rows_[row].cells[column] = std::move(text);
}

void Table::fail(int line, std::string_view message) const {
  throw InputError(fmt::format("{}:{}: {}", *file_, line, message));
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
