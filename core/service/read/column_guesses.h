#pragma once

#include <string>
#include <vector>

#include "core/io/table/table.h"

/// Recognises columns that look like rules, by the words of their headers and by their cells.
/// `init` writes such a guess into the config, and everything else only warns of it.
namespace rondo::service {

struct ColumnGuess {
  std::string key;              ///< It is empty for a rule that Rondo has no key for.
  std::vector<size_t> columns;  ///< A window may have two.
  bool readable = false;        ///< Whether `init` may name it for that key.
  std::string unit;             ///< How a window's bare numbers count, as `units` says it.
};

/// Returns a guess for each of these columns that looks like a rule.
std::vector<ColumnGuess> guess_columns(const Table& table, std::vector<size_t> columns);

/// The unit of time that a header names anywhere, in English, German, Spanish or French. It is a
/// word such as "days", or "per week" for a number of visits, or empty.
std::string unit_named_in(const std::string& header);

/// The cells of a column that are bare numbers.
std::vector<double> bare_numbers(const Table& table, size_t column);

}  // namespace rondo::service
