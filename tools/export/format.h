#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace rondo::api {

/// A strategy is read from a run's checkpoint, and the others are forms of a result. All are text,
/// but for a workbook.
enum class Format : std::uint8_t { kJson, kCsv, kHtml, kIcs, kGeoJson, kStrategy, kXlsx };

std::string_view name_of(Format format);
/// Throws an InputError for a name that no format has.
Format format_named(const std::string& name);
/// The format that a file's name asks for, or JSON if it asks for none.
Format format_of(const std::filesystem::path& file);

}  // namespace rondo::api
