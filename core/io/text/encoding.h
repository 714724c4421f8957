#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/io/input_file.h"
#include "core/io/text/unicode.h"

namespace rondo {

/// The encoding of a file that is not Unicode and states none.
constexpr const char* kDefaultEncoding = "windows-1252";

/// Whether `name` is one of ICU's names for an encoding, such as "windows-1250", "cp852" or "sjis".
bool is_known_encoding(const std::string& name);

/// Whether this is a text file in some other encoding than UTF-8, UTF-16 or UTF-32.
bool is_legacy_text(const InputFile& file);

/// The file's text in UTF-8, with "\n" line ends. A byte order mark overrules the stated encoding.
/// Throws if the file is not text, or has bytes that its stated encoding lacks.
std::string decode_text(const InputFile& file);

/// What the user must hear if the default encoding is taken, or if the stated one looks wrong.
/// `how_to_state` completes "or ...", and is empty where no encoding can be stated.
std::optional<std::string> encoding_warning(const InputFile& file,
                                            std::string_view how_to_state = "");

}  // namespace rondo
