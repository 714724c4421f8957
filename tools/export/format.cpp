#include "tools/export/format.h"

#include <algorithm>
#include <array>

#include "core/io/options.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"

namespace rondo::api {
namespace {

constexpr std::array<std::string_view, 7> kFormatNames{"json",    "csv",      "html", "ics",
                                                       "geojson", "strategy", "xlsx"};

}  // namespace

std::string_view name_of(Format format) { return kFormatNames.at(static_cast<size_t>(format)); }

Format format_named(const std::string& name) {
  const auto* found = std::ranges::find(kFormatNames, name);
  if (found == kFormatNames.end()) {
    throw InputError(fmt::format("{} is \"{}\"; {}", option_name("format"), name,
                                 suggest(name, {kFormatNames.begin(), kFormatNames.end()})));
  }
  return static_cast<Format>(found - kFormatNames.begin());
}

Format format_of(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  if (ending == ".htm") return Format::kHtml;
  for (const Format format :
       {Format::kCsv, Format::kHtml, Format::kIcs, Format::kGeoJson, Format::kXlsx}) {
    if (ending == '.' + std::string(name_of(format))) return format;
  }
  return Format::kJson;
}

}  // namespace rondo::api
