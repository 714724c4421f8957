#include "core/io/table/row_messages.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_set>

#include "core/io/errors.h"
#include "core/io/text/text.h"

namespace rondo {
namespace {

/// Writes "on line 5", or "on lines 5-8, 11 and 14".
std::string lines_text(const std::vector<int>& lines) {
  constexpr size_t kMostRanges = 20;
  std::vector<std::string> ranges;
  for (size_t first = 0, last = 0; first < lines.size(); first = ++last) {
    if (ranges.size() == kMostRanges) {
      ranges.emplace_back("others");
      break;
    }
    while (last + 1 < lines.size() && lines[last + 1] - 1 == lines[last]) ++last;
    ranges.push_back(first == last ? std::to_string(lines[first])
                                   : fmt::format("{}-{}", lines[first], lines[last]));
  }
  std::string text = lines.size() == 1 ? "on line " : "on lines ";
  for (size_t at = 0; at < ranges.size(); ++at)
    text += (at == 0 ? "" : (at + 1 == ranges.size() ? " and " : ", ")) + ranges[at];
  return text;
}

/// Splits "file:line: key is value; advice" into its line and the rest without the value.
std::pair<int, std::string> line_and_gist(const std::string& problem) {
  const size_t place_ends = std::min(problem.find(": "), problem.size());
  const size_t colon = problem.rfind(':', place_ends - 1);
  const std::optional<double> line =
      parse_number(std::string_view(problem).substr(colon + 1, place_ends - colon - 1));
  if (colon == std::string::npos || !line) return {0, problem};
  std::string gist = problem.substr(0, colon) + problem.substr(place_ends);
  if (const size_t verb = gist.find(" is ", colon); verb != std::string::npos) {
    const size_t value = verb + 4;
    const size_t advice = gist.find(gist[value] == '"' ? "\"; " : "; ", value);
    if (advice != std::string::npos)
      gist.erase(value, advice + (gist[value] == '"' ? 1 : 0) - value);
  }
  return {static_cast<int>(*line), gist};
}

/// Words the marks of one kind on the cells of these columns, with one message for each column.
std::vector<std::string> mark_messages(const Table& table, const std::set<size_t>& columns,
                                       CellMark::Kind kind) {
  if (table.remarks().marks.empty()) return {};
  std::unordered_set<int> lines;
  for (const Row& row : table.rows()) lines.insert(row.line);
  std::map<size_t, AlikeProblems> by_column;
  for (const CellMark& mark : table.remarks().marks) {
    if (mark.kind != kind || !columns.contains(mark.column) || !lines.contains(mark.line)) continue;
    AlikeProblems& alike = by_column[mark.column];
    if (alike.first.empty()) {
      alike.first = fmt::format("{}: in column \"{}\", {}", table.row_node({mark.line}).location(),
                                table.headers()[mark.column], mark.text);
    } else {
      alike.other_lines.push_back(mark.line);
    }
  }
  std::vector<std::string> messages;
  messages.reserve(by_column.size());
  for (const auto& [column, alike] : by_column) messages.push_back(alike.text());
  return messages;
}

}  // namespace

std::string AlikeProblems::others() const {
  return fmt::format("{} more, {}", other_lines.size(), lines_text(other_lines));
}

std::string AlikeProblems::text() const {
  return other_lines.empty() ? first : fmt::format("{} (and {})", first, others());
}

std::vector<AlikeProblems> group_alike(const std::vector<std::string>& problems) {
  std::vector<AlikeProblems> groups;
  std::map<std::string, size_t> numbers;
  for (const std::string& problem : problems) {
    const auto [line, gist] = line_and_gist(problem);
    const auto [known, is_new] = numbers.emplace(gist, groups.size());
    if (is_new) groups.push_back({problem});
    if (!is_new && line > 0) groups[known->second].other_lines.push_back(line);
  }
  return groups;
}

void expect_usable_cells(const Table& table, const std::set<size_t>& columns) {
  std::vector<std::string> errors = mark_messages(table, columns, CellMark::Kind::kError);
  if (!errors.empty()) throw InputError(std::move(errors));
}

std::vector<std::string> reader_warnings(const Table& table, const std::set<size_t>& columns) {
  std::vector<std::string> warnings = table.remarks().warnings;
  std::ranges::move(mark_messages(table, columns, CellMark::Kind::kWarning),
                    std::back_inserter(warnings));
  return warnings;
}

std::optional<std::string> hidden_rows_text(const Table& table) {
  std::vector<int> lines;
  for (const Row& row : table.rows()) {
    if (row.hidden) lines.push_back(row.line);
  }
  if (lines.empty()) return std::nullopt;
  return fmt::format("{} hidden row{}, {}", lines.size(), lines.size() == 1 ? "" : "s",
                     lines_text(lines));
}

}  // namespace rondo
