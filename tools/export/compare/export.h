#pragma once

#include <filesystem>
#include <string>

#include "tools/export/format.h"
#include "training/api/compare/comparison.h"

namespace rondo::api {

/// A comparison as JSON, as CSV with a row for each variant, or as a page.
std::string export_comparison(const Comparison& comparison, Format format);

/// A comparison for people, as the command line prints it.
std::string comparison_text(const Comparison& comparison);

/// Writes comparison.csv, .html and .json into the comparison's folder, beside its runs.
void save_comparison(const Comparison& comparison);

/// Throws an InputError unless a comparison can be written to this file. Without `overwrite`, it
/// may replace only another comparison.
void expect_room_for_comparison(const std::filesystem::path& file, bool overwrite);

}  // namespace rondo::api
