#pragma once

#include <optional>
#include <string>

#include "core/io/config/config.h"

namespace rondo {

/// The file that `options.file` names, in the encoding that `options.encoding` states. If the file
/// needs that key and lacks it, the config gets a warning.
InputFile open_text_file(Config& config, const Setting& options);

/// A schedule has no keys of its own, and is likely saved by the program that saved the sites. So
/// if it is not Unicode, this gives it their table's encoding. Returns any warning for the user.
std::optional<std::string> adopt_encoding_of_sites(InputFile& schedule, const Config& config);

}  // namespace rondo
