#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/run/progress.h"

namespace rondo {

/// Refuses a name whose ending promises another kind of file than `format`, such as plan.xlsx for
/// "json". An ending that promises nothing, such as .out, suits every format.
void expect_name_to_suit(const std::filesystem::path& file, const std::string& format);

/// Writes an export of `run`, but never over a file of any run's own. Without `overwrite`, it does
/// not write over one of the run's inputs either.
void write_export(const std::filesystem::path& run, const std::filesystem::path& file,
                  std::string_view text, bool overwrite, Progress& progress);

}  // namespace rondo
