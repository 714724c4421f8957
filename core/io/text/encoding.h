#pragma once

#include <string>
#include <string_view>

namespace rondo {

/// Turns UTF-8 (with or without a mark), UTF-16 or Windows-1252 into UTF-8 with "\n" line ends.
/// `file` is named in the error for anything that is not text.
std::string decode_text(std::string_view bytes, std::string_view file);

/// Lower case for the Latin, Greek and Cyrillic alphabets.
std::string lower_case(std::string_view text);

}  // namespace rondo
