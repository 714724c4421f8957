#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rondo {

/// Drops blanks, no-break spaces included, from both ends.
std::string_view trim(std::string_view text);

/// The parts between any of the marks, trimmed. Empty ones are left out.
std::vector<std::string> split_at(std::string_view text, std::string_view marks);

void replace_all(std::string& text, std::string_view from, std::string_view to);

/// The finite number that the whole of `text` spells, whatever the locale.
std::optional<double> parse_number(std::string_view text);

/// Returns "did you mean ...?" for a near miss, and else lists the first few of `known`.
std::string suggest(std::string_view word, const std::vector<std::string>& known);

/// Ends a message with a colon and the items. Several items get an indented line each, up to a
/// limit.
std::string as_lines(const std::vector<std::string>& items);

}  // namespace rondo
