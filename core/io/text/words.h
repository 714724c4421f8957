#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rondo {

/// Turns no-break and thin spaces, which come with text that was pasted, into ordinary ones.
std::string plain_blanks(std::string_view text);

/// The words of a header in lower case, without digits or marks. "stopLat_016" has "stop" and
/// "lat".
std::vector<std::string> words_of(std::string_view header);

/// How many bytes must be added, dropped, replaced or swapped with the next to make one text of the
/// other.
size_t edit_distance(std::string_view from, std::string_view to);

/// Quotes the first few names, and counts the rest: "a", "b" and 3 more.
std::string some_names(const std::vector<std::string>& names);

}  // namespace rondo
