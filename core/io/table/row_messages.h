#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/table/table.h"

/// Errors and warnings that may be about many rows, and are told once.
namespace rondo {

/// Problems that differ only in their line and in the cell's value.
struct AlikeProblems {
  std::string first;
  std::vector<int> other_lines;

  /// Such as "2 more, on lines 5 and 9".
  [[nodiscard]] std::string others() const;
  /// The first, and any others in brackets.
  [[nodiscard]] std::string text() const;
};

/// Each problem has the form of `Setting::reject`, or else stays alone.
std::vector<AlikeProblems> group_alike(const std::vector<std::string>& problems);

/// Throws if a workbook's cell in one of these columns cannot be used.
void expect_usable_cells(const Table& table, const std::set<size_t>& columns);

/// What the file's reader left out, and its doubts about the cells in these columns.
std::vector<std::string> reader_warnings(const Table& table, const std::set<size_t>& columns);

/// Says which rows a workbook hides, if any, as "2 hidden rows, on lines 5 and 9".
std::optional<std::string> hidden_rows_text(const Table& table);

}  // namespace rondo
