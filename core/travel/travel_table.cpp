#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/io/config/names.h"
#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/table/columns.h"
#include "core/io/table/decimals.h"
#include "core/io/text/unicode.h"
#include "core/run/cutoff.h"
#include "core/travel/travel_file.h"

namespace rondo {
namespace {

const std::vector<ColumnKind> kMoveColumns = {
    {"from", {"from", "origin", "source"}, Cells::kText},
    {"to", {"to", "destination", "target"}, Cells::kText},
    {"time", {"time", "duration", "travel time"}, Cells::kTimes}};

size_t move_headers(const Row& row) {
  return std::ranges::count_if(kMoveColumns, [&](const ColumnKind& kind) {
    return row.cells.size() < 20 &&
           std::ranges::any_of(
               row.cells,
               [&](const std::string& cell) {
                 return std::ranges::count(
                            kind.headers, Heading(cell).name,
                            [](const std::string& header) { return Heading(header).name; }) > 0;
               });
  });
}

TravelFile from_move_list(const InputFile& file, const Setting& travel) {
  const auto [table, columns, warnings] = read_keyed_table(file, kMoveColumns, travel);
  TravelFile moves{.edges = table.row_node(table.header())};
  moves.edges.kind = Node::Kind::kList;
  std::set<std::string> named;
  for (const Row& row : table.rows()) {
    Node edge = table.row_node(row);
    edge.kind = Node::Kind::kList;
    for (const ColumnKind& kind : kMoveColumns)
      edge.children.push_back(table.cell(row, columns.at(kind.key)));
    for (size_t end = 0; end < 2; ++end) {
      if (named.insert(Setting(edge.children[end]).text()).second)
        moves.add_site(edge, edge.children[end].text);
    }
    // As on a matrix's diagonal, a time of 0 from a site to itself means that there is no such
    // move.
    const bool stays =
        edge.children[0].text == edge.children[1].text &&
        parse_number(edge.children[2].text.substr(0, edge.children[2].text.find(' '))) == 0;
    if (!edge.children[2].text.empty() && !stays) moves.edges.children.push_back(std::move(edge));
  }
  return moves;
}

bool is_no_move(const std::string& cell) {
  static const std::set<std::string> words = {"",   "-",   "\u2013", "\u2014", "x",   "null",
                                              "na", "n/a", "#n/a",   "nan",    "inf", "none"};
  return cell.size() <= 4 && words.contains(lower_case(cell));
}

bool is_label(const std::string& cell) {
  const bool numeric = cell.find_first_not_of("0123456789.,-+ ") == std::string::npos ||
                       parse_number(cell) || parse_seconds(cell);
  return !is_no_move(cell) && (!numeric || (cell.size() > 1 && cell[0] == '0' && cell[1] >= '0' &&
                                            cell[1] <= '9' && cell.find(':') == std::string::npos));
}

struct Labels {
  bool above = false;
  bool beside = false;
};

/// Numbers can be labels too, so this weighs the shape, the sites and the corner.
Labels find_labels(const std::vector<Row>& rows, std::optional<size_t> sites,
                   const std::string& file) {
  const std::vector<std::string>& top = rows.front().cells;
  const Labels written{std::any_of(top.begin() + 1, top.end(), is_label),
                       std::any_of(rows.begin() + 1, rows.end(),
                                   [](const Row& row) { return is_label(row.cells.front()); })};
  // A single stray word among the times is a mistake to report, and not a label.
  if (written.above && written.beside) return written;
  if (written.above && !top.front().empty() && top.size() + 1 == rows.size()) return written;
  if (written.beside && is_label(top.front())) return written;
  if (is_label(top.front())) return {true, true};
  std::set<std::string> across(top.begin() + 1, top.end());
  std::set<std::string> down;
  for (size_t row = 1; row < rows.size(); ++row) down.insert(rows[row].cells.front());
  const bool could_be = top.front().empty() && across == down && down.size() + 1 == rows.size() &&
                        !down.contains("") && rows.size() > 2;
  if (!could_be || sites == rows.size()) return {};
  if (sites || (rows[1].cells.size() > 1 && rows[1].cells[1] == "0")) return {true, true};
  throw InputError(
      fmt::format("{}:{}: the first row and column may be labels or times; put labels: true or "
                  "labels: false beside the file's name",
                  file, rows.front().line));
}

/// A title is a lone cell above the rows of a matrix.
void drop_titles(std::vector<Row>& rows) {
  const auto first = std::ranges::find_if(rows, [](const Row& row) {
    return std::ranges::count(row.cells, "") + 1 < std::ssize(row.cells) ||
           !is_label(row.cells.back());
  });
  if (first != rows.end()) rows.erase(rows.begin(), first);
}

/// Finds, for each column of times, the row that has its label.
std::vector<size_t> columns_by_label(const Table& table, const TravelFile& matrix) {
  struct Label {
    std::string id;
  };
  std::vector<Label> labels;
  labels.reserve(matrix.sites.size());
  for (const Node& site : matrix.sites) labels.push_back({site.children.front().text});
  const Names rows(labels, "row");
  for (Label& label : labels) label.id = lower_case(label.id);
  const Names in_any_case(labels, "row");
  std::vector<size_t> order;
  std::vector<bool> taken(labels.size());
  for (size_t column = 1; column < table.headers().size(); ++column) {
    int row = rows.find(table.headers()[column]);
    if (row < 0) row = in_any_case.find(lower_case(table.headers()[column]));
    if (row < 0 || taken[row]) {
      table.fail_at_header(fmt::format(
          "the label \"{}\" of column {} {}; rows and columns must name the same sites, once each",
          table.headers()[column], column + 1, row < 0 ? "is on no row" : "is repeated"));
    }
    taken[row] = true;
    order.push_back(row);
  }
  return order;
}

/// Gives every column a header, so that a message can name any cell.
Table as_table(Rows read, Labels labels, const std::string& file) {
  Row header{read.rows.front().line};
  if (labels.above) {
    header = std::move(read.rows.front());
    read.rows.erase(read.rows.begin());
    // The R language writes no corner cell.
    if (labels.beside && header.cells.size() == read.rows.size() && !header.cells.front().empty() &&
        std::ranges::any_of(
            read.rows, [&](const Row& row) { return row.cells.front() == header.cells.front(); })) {
      header.cells.insert(header.cells.begin(), "");
    }
  }
  const size_t width = read.rows.size() + (labels.beside ? 1 : 0);
  for (size_t column = 0; !labels.above && column < width; ++column)
    header.cells.push_back(std::to_string(column + 1));
  if (read.rows.empty() || read.rows.size() > kMostSites)
    throw InputError(fmt::format("{}: this matrix has {} rows; give from 1 to {}", file,
                                 read.rows.size(), kMostSites));
  for (const Row& row : read.rows) {
    if (header.cells.size() == width && row.cells.size() <= width &&
        (read.typed || row.written >= width))
      continue;
    const size_t times =
        (header.cells.size() == width ? std::max(row.cells.size(), std::min(row.written, width))
                                      : header.cells.size()) -
        (labels.beside ? 1 : 0);
    throw InputError(fmt::format(
        "{}:{}: the matrix has {} rows, but {} columns here; make it square, with an empty cell or "
        "null for no move",
        file, header.cells.size() == width ? row.line : header.line, read.rows.size(), times));
  }
  return {file, std::move(header), std::move(read)};
}

}  // namespace

TravelFile read_travel_table(const InputFile& file, const Setting& travel, const Clock& clock,
                             std::optional<size_t> sites) {
  const HeaderCount lists_moves = [](const Row& row) {
    return move_headers(row) == kMoveColumns.size() ? size_t{1} : 0;
  };
  Rows read = read_rows(file, lists_moves, travel["sheet"].given() ? travel["sheet"].text() : "");
  if (lists_moves(read.rows[header_row(read.rows, lists_moves)]) > 0)
    return from_move_list(file, travel);
  drop_titles(read.rows);
  const Setting stated = travel["labels"];
  const Labels labels = stated.given() ? Labels{stated.flag(), stated.flag()}
                                       : find_labels(read.rows, sites, file.name);
  Table table = as_table(std::move(read), labels, file.name);
  const size_t size = table.rows().size();
  const size_t first = labels.beside ? 1 : 0;

  TravelFile matrix{.matrix = std::vector(size * size, TravelFile::kNoMove),
                    .match = labels.above || labels.beside ? TravelFile::Match::kById
                                                           : TravelFile::Match::kByOrder};
  std::vector<NumberColumn> numbers;
  std::vector<size_t> target;
  for (size_t at = 0; at < size; ++at) {
    const Row& row = table.rows()[at];
    matrix.add_site(table.row_node(row), labels.beside ? row.cells.front() : table.headers()[at]);
    numbers.push_back({first + at});
    target.push_back(at);
  }
  if (labels.above && labels.beside) target = columns_by_label(table, matrix);
  normalise_decimals(table, numbers, read_decimal_mark(travel));
  for (size_t from = 0; from < size; ++from) {
    check_cutoff();
    const Row& row = table.rows()[from];
    for (size_t to = 0; to < size; ++to) {
      const std::string& cell = row.cells[first + to];
      double time = parse_number(cell).value_or(-1);
      if (time < 0 || time > kLongestDuration)
        time = is_no_move(cell) ? TravelFile::kNoMove
                                : clock.duration(Setting(table.cell(row, first + to)));
      matrix.matrix[from * size + target[to]] = time;
    }
  }
  return matrix;
}

}  // namespace rondo
